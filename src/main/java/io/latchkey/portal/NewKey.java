package io.latchkey.portal;

import static io.latchkey.input.ValidText.Kind.LINE;
import static io.latchkey.input.ValidText.Kind.NAME;

import io.latchkey.input.Patchable;
import io.latchkey.input.ValidText;
import io.latchkey.role.RoleNames;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user's request for a personal token.
 *
 * @param roles null for all that the user has now
 * @param expiration null for the latest that the API allows
 */
@RegisterForReflection
public record NewKey(
        @NotEmpty @ValidText(LINE) String name,
        @Size(max = RoleNames.MAX_ROLES) @Nullable List<@ValidText(NAME) String> roles,
        @Nullable Instant expiration)
        implements Patchable<NewKey> {
    public static final NewKey DEFAULTS = new NewKey("", null, null);
}
