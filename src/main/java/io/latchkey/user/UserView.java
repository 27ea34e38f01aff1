package io.latchkey.user;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A user as administrators see it. */
@RegisterForReflection
public record UserView(
        String name,
        @Nullable String fullName,
        @Nullable String email,
        boolean active,
        List<String> roles,
        Map<String, String> globals,
        @Nullable Integer tokenLifetimeSeconds) {

    static UserView of(UserEntity user, List<String> roles) {
        return new UserView(
                user.name,
                user.fullName,
                user.email,
                user.active,
                roles,
                new TreeMap<>(user.globals),
                user.tokenLifetimeSeconds);
    }
}
