package io.latchkey.api;

import io.latchkey.grant.Grant;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A role as administrators see it. */
@RegisterForReflection
public record RoleView(String name, @Nullable String description, List<Grant> grants) {
    static RoleView of(RoleEntity role) {
        return new RoleView(role.name, role.description, role.grants);
    }
}
