package io.latchkey.api;

import io.latchkey.audit.Actor;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Creates, edits and deletes roles. Each method joins the caller's transaction, if there is one. */
@ApplicationScoped
@Transactional
public class RoleService {
    public static final Listing<RoleEntity> LISTING = Listing.orderedBy(
            "name",
            RoleEntity.class,
            Field.text("name", "e.name"),
            Field.text("description", "e.description").nullable().unsortable());

    private final Changes changes;
    private final Pager pager;

    RoleService(Changes changes, Pager pager) {
        this.changes = changes;
        this.pager = pager;
    }

    public Page<RoleView> list(ApiName api, ListRequest request) {
        return pager.page(LISTING, Map.of("apiId", changes.apiId(api)), request).map(RoleView::of);
    }

    public Optional<RoleView> find(ApiName api, String name) {
        return stored(api, name, LockModeType.NONE).map(RoleView::of);
    }

    public RoleView get(ApiName api, String name) {
        return find(api, name).orElseThrow(() -> Changes.notFound("role", name));
    }

    public RoleView create(ApiName api, RoleDraft draft, Actor actor) {
        var role = new RoleEntity();
        role.apiId = changes.apiId(api);
        draft.copyTo(role);
        refuseInAdmin(api);
        changes.write(role, duplicate(role));
        changes.created(actor, "role", api, role.name);
        return RoleView.of(role);
    }

    /** The {@code change} gets the locked role as it is, and a draft of it to alter. */
    public RoleView edit(ApiName api, String name, BiConsumer<RoleView, RoleDraft> change, Actor actor) {
        RoleEntity role = locked(api, name);
        RoleView before = RoleView.of(role);
        var draft = new RoleDraft(before);
        change.accept(before, draft);
        refuseInAdmin(api);
        draft.copyTo(role);
        changes.write(role, duplicate(role));
        RoleView after = RoleView.of(role);
        changes.changed(actor, "role.update", api, before.name(), Changes.difference(before, after, List.of()));
        return after;
    }

    /** Its holders keep an id that is never used again, so they lose its grants and can gain nothing. */
    public void delete(ApiName api, String name, Consumer<RoleView> precondition, Actor actor) {
        RoleEntity role = locked(api, name);
        precondition.accept(RoleView.of(role));
        refuseInAdmin(api);
        role.delete();
        changes.changed(actor, "role.delete", api, role.name, null);
    }

    private RoleEntity locked(ApiName api, String name) {
        return stored(api, name, LockModeType.PESSIMISTIC_WRITE).orElseThrow(() -> Changes.notFound("role", name));
    }

    private Optional<RoleEntity> stored(ApiName api, String name, LockModeType lock) {
        long apiId = changes.apiId(api);
        return !Text.isStorable(name)
                ? Optional.empty()
                : RoleEntity.<RoleEntity>find("apiId = ?1 and name = ?2", apiId, Text.normalize(name))
                        .withLock(lock)
                        .singleResultOptional();
    }

    private static void refuseInAdmin(ApiName api) {
        if (api.equals(ApiName.ADMIN)) {
            throw Problem.conflict("The roles of " + api + " are fixed: Administrator and Auditor")
                    .exception();
        }
    }

    private static Problem duplicate(RoleEntity role) {
        return Problem.conflict("name", "there is already a role " + role.name);
    }
}
