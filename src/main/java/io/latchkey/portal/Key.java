package io.latchkey.portal;

import io.latchkey.token.Token;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A personal token as its user sees it. */
@RegisterForReflection
public record Key(
        long id,
        @Nullable String name,
        List<String> roles,
        @Nullable Instant expiration,
        boolean active,
        @Nullable String hint,
        Instant createdAt,
        @Nullable Instant lastUsedAt) {
    static Key of(Token token) {
        return new Key(
                token.id(),
                token.name(),
                token.roles(),
                token.expiration(),
                token.active(),
                token.hint(),
                token.createdAt(),
                token.lastUsedAt());
    }
}
