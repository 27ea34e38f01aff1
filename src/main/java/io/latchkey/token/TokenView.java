package io.latchkey.token;

import io.latchkey.wire.Timestamps;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A token as administrators see it: never with its value. */
@RegisterForReflection
public record TokenView(
        long id,
        @Nullable String name,
        @Nullable String description,
        @Nullable String userIdentifier,
        @Nullable String expiration,
        Map<String, String> globals,
        List<String> roles,
        boolean active,
        boolean selfDisable,
        List<String> allowedAddresses,
        @Nullable String hint,
        String origin,
        String createdAt,
        @Nullable String lastUsedAt) {

    public static TokenView of(TokenEntity token, List<String> roles) {
        return new TokenView(
                token.id,
                token.name,
                token.description,
                token.userIdentifier,
                Timestamps.formatOrNull(token.expiration),
                new TreeMap<>(token.globals),
                roles,
                token.active,
                token.selfDisable,
                token.allowedAddresses,
                token.hint,
                token.origin,
                Timestamps.format(token.createdAt),
                Timestamps.formatOrNull(token.lastUsedAt));
    }
}
