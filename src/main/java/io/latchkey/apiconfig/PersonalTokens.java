package io.latchkey.apiconfig;

import io.latchkey.api.ApiEntity;
import io.latchkey.input.Patchable;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Positive;

/** Whether an API's users may make their own tokens, and within what bounds. */
@RegisterForReflection
public record PersonalTokens(
        boolean enabled,
        @Positive int maxLifetimeSeconds,

        @Positive @Max(value = 1000, message = "must be at most 1000")
        int maxPerUser)
        implements Patchable<PersonalTokens> {
    public static final PersonalTokens DEFAULTS = of(new ApiEntity());

    static PersonalTokens of(ApiEntity row) {
        return new PersonalTokens(row.personalTokensEnabled, row.personalMaxLifetimeSeconds, row.personalMaxPerUser);
    }

    void copyTo(ApiEntity row) {
        row.personalTokensEnabled = enabled;
        row.personalMaxLifetimeSeconds = maxLifetimeSeconds;
        row.personalMaxPerUser = maxPerUser;
    }
}
