package io.latchkey.role;

import io.latchkey.api.ApiName;
import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Listing;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An API's roles. The holders of a deleted role keep an id that is never used again, so they can gain nothing. */
@Singleton
public class RoleService extends ItemService<String, Role, RoleEntity> {
    public static final String ADMINISTRATOR = "Administrator";
    private static final String AUDITOR = "Auditor";
    public static final Listing<RoleEntity> LISTING = Listing.orderedBy(
            "name",
            RoleEntity.class,
            Field.text("name", "e.name"),
            Field.text("description", "e.description").nullable().unsortable());

    RoleService(ItemStore store) {
        super(store, "role", LISTING);
    }

    /** Adds the two roles that a new API starts with. They are part of its creation, and are not audited apart. */
    public void addInitial(ApiName api) {
        boolean admin = api.equals(ApiName.ADMIN);
        add(api, admin ? ADMINISTRATOR : "Full access", "Can read and change everything", Permission.values());
        add(api, admin ? AUDITOR : "Read only", "Can read everything and change nothing", Permission.READ);
    }

    @Override
    public String keyOf(Role role) {
        return role.name();
    }

    @Override
    protected Map<String, ?> attributesOf(String name) {
        return Map.of("name", Text.normalize(name));
    }

    @Override
    protected RoleEntity newRow(ApiName api) {
        var row = new RoleEntity();
        row.apiId = store.apiId(api);
        return row;
    }

    @Override
    protected Function<RoleEntity, Role> readerOf(List<RoleEntity> rows) {
        return Role::of;
    }

    @Override
    protected List<String> write(ApiName api, Role wanted, @Nullable Role before, RoleEntity row) {
        wanted.copyTo(row);
        if (before != null) {
            refuseIfFixed(api, before);
        }
        if (api.equals(ApiName.ADMIN) && !wanted.limits().isEmpty()) {
            throw Problem.conflict("limits", "a limit could lock an administrator out")
                    .exception();
        }
        store.forgetLookUps();
        return List.of();
    }

    @Override
    protected void checkDeletion(ApiName api, Role role) {
        refuseIfFixed(api, role);
        store.forgetLookUps();
    }

    @Override
    protected Problem duplicate(RoleEntity row) {
        return Problem.conflict("name", "there is already a role " + row.name);
    }

    private void add(ApiName api, String name, String description, Permission... permissions) {
        RoleEntity row = newRow(api);
        new Role(name, description, List.of(new Grant("**", List.of(permissions))), List.of()).copyTo(row);
        store.save(row, duplicate(row));
    }

    private static void refuseIfFixed(ApiName api, Role role) {
        if (api.equals(ApiName.ADMIN) && List.of(ADMINISTRATOR, AUDITOR).contains(role.name())) {
            throw Problem.conflict("The roles Administrator and Auditor of " + api + " are fixed")
                    .exception();
        }
    }
}
