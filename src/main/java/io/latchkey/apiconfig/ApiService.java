package io.latchkey.apiconfig;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.filter.FilterService;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.Rights;
import io.latchkey.input.InputValidator;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Page;
import io.latchkey.role.RoleService;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Creates, edits and deletes APIs. Each method joins the caller's transaction, if there is one. A provider may be slow
 * to check its settings, so it does that first, while no row is locked.
 */
@Singleton
public class ApiService {
    public static final String ADMIN_VERSION = "v2";

    private static final int EDIT_ATTEMPTS = 10;

    private final ApiRows rows;
    private final ProviderCheck providerCheck;
    private final RoleService roles;
    private final FilterService filters;
    private final InputValidator validator;
    private final Sql sql;

    ApiService(
            ApiRows rows,
            ProviderCheck providerCheck,
            RoleService roles,
            FilterService filters,
            InputValidator validator,
            Sql sql) {
        this.sql = sql;
        this.rows = rows;
        this.providerCheck = providerCheck;
        this.roles = roles;
        this.filters = filters;
        this.validator = validator;
    }

    /** The APIs of which these rights can read something. One that they cannot read itself comes without its addresses. */
    public Page<Api> list(ListRequest request, Rights rights) {
        // A filter on a field that is left out would give it away.
        boolean asksForAddress = request.filters().stream()
                .flatMap(filter -> filter.pairs().stream())
                .anyMatch(pair -> List.of("upstream", "gatewayPrefix").contains(pair.field()));
        Reach reach = asksForAddress ? Reach.SELF : Reach.SOMEWHERE;
        return rows.listAll(limitTo(request, "id", rights, name -> rights.may(Permission.READ, name.path(), reach)))
                .map(api ->
                        rights.may(Permission.READ, api.apiName().path(), Reach.SELF) ? api : api.withoutAddresses());
    }

    /** Keeps a list to the rows whose {@code attribute} is the id of a visible API, unless the rights can read every API. */
    public ListRequest limitTo(ListRequest request, String attribute, Rights rights, Predicate<ApiName> isVisible) {
        if (rights.may(Permission.READ, List.of("apis"), Reach.ALL_BELOW)) {
            return request;
        }
        return request.among(
                attribute,
                sql
                        .list(
                                "select id, account, name from api",
                                row -> Map.entry(row.getLong(1), new ApiName(row.getString(2), row.getString(3))))
                        .stream()
                        .filter(api -> isVisible.test(api.getValue()))
                        .map(Map.Entry::getKey)
                        .toList());
    }

    public Optional<Stored<Api>> find(ApiName name) {
        return rows.find(name, name);
    }

    public Stored<Api> get(ApiName name) {
        return rows.get(name, name);
    }

    /** A 404 if there is no such API. */
    public long idOf(ApiName name) {
        return rows.existing(name, LockModeType.NONE).id;
    }

    /** Also creates the API's first two roles and its filter {@code byName}. */
    public Stored<Api> create(Api wanted, Actor actor) {
        validator.check(wanted, null);
        // Before the provider's check, which may run a script.
        rows.requireRight(actor, Permission.INSERT, wanted.apiName(), null);
        rows.authorize(actor.rights(), wanted, null);
        Api checked = wanted.with("provider", providerCheck.check(wanted, new ApiEntity()));
        return QuarkusTransaction.joiningExisting().call(() -> {
            Stored<Api> api = rows.create(wanted.apiName(), checked, actor);
            roles.addInitial(wanted.apiName());
            filters.addInitial(wanted.apiName());
            return api;
        });
    }

    /** Starts again if someone else changed the provider while it was being checked. */
    public Stored<Api> update(ApiName name, Function<Stored<Api>, Api> edit, Actor actor) {
        rows.requireRight(actor, Permission.UPDATE, name, name);
        for (int attempt = 0; attempt < EDIT_ATTEMPTS; attempt++) {
            ApiEntity seen = rows.existing(name, LockModeType.NONE);
            Api before = rows.api(seen);
            Api wanted = edit.apply(Stored.of(before, seen));
            validator.check(wanted, before);
            rows.authorize(actor.rights(), wanted, before);
            ProviderChoice checked = providerCheck.check(wanted, seen);
            Optional<Stored<Api>> updated = QuarkusTransaction.joiningExisting()
                    .call(() -> hasSameProvider(rows.existing(name, LockModeType.PESSIMISTIC_WRITE), seen)
                            ? Optional.of(
                                    rows.update(name, name, edit.andThen(api -> api.with("provider", checked)), actor))
                            : Optional.empty());
            if (updated.isPresent()) {
                return updated.get();
            }
        }
        throw Problem.conflict("provider", "others keep changing it; try again").exception();
    }

    /** The {@code precondition} may refuse by throwing. */
    public void delete(ApiName name, Consumer<Stored<Api>> precondition, Actor actor) {
        rows.delete(name, name, precondition, actor);
    }

    private static boolean hasSameProvider(ApiEntity one, ApiEntity other) {
        return one.providerType.equals(other.providerType) && one.providerSettings.equals(other.providerSettings);
    }
}
