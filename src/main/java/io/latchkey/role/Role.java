package io.latchkey.role;

import static io.latchkey.input.Checks.require;
import static io.latchkey.input.ValidText.Kind.LONG;
import static io.latchkey.input.ValidText.Kind.NAME;

import io.latchkey.grant.Grant;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.input.ValidText;
import io.latchkey.limit.Limit;
import io.latchkey.wire.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A role, as administrators read and write it. */
@RegisterForReflection
public record Role(
        @ValidText(NAME) String name,
        @ValidText(LONG) @Nullable String description,
        @Size(max = 10_000) List<Grant> grants,
        @Size(max = Limit.MAX_LIMITS) List<Limit> limits)
        implements Patchable<Role> {

    public static final Role DEFAULTS = of(new RoleEntity());

    static Role of(RoleEntity row) {
        return new Role(row.name, row.description, row.grants, row.limits);
    }

    void copyTo(RoleEntity row) {
        row.name = Text.normalize(name);
        row.description = Checks.emptyAsNull(description);
        row.limits = Limit.check(limits);
        row.grants = Checks.each("grants", grants, (field, grant) -> {
            require(grant.resource() != null, field + ".resource", "is required");
            require(grant.permissions() != null, field + ".permissions", "is required");
            Grant.checkPattern(field + ".resource", grant.resource());
            return new Grant(
                    grant.resource(), grant.permissions().stream().distinct().toList());
        });
    }
}
