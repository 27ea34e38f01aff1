package io.latchkey.api;

import io.latchkey.grant.Grant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields that a role is about to get. */
public final class RoleDraft {
    private static final int MAX_GRANTS = 10_000;

    public String name = "";
    public @Nullable String description;
    public List<Grant> grants = List.of();

    public RoleDraft() {}

    public RoleDraft(RoleView role) {
        name = role.name();
        description = role.description();
        grants = role.grants();
    }

    void copyTo(RoleEntity role) {
        role.name = Rules.key("name", name);
        role.description = Rules.description(description);
        role.grants = Rules.each("grants", grants, MAX_GRANTS, (field, grant) -> {
            Grant.checkPattern(field + ".resource", grant.resource());
            return new Grant(
                    grant.resource(), grant.permissions().stream().distinct().toList());
        });
    }
}
