package io.latchkey.apiconfig;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.filter.FilterService;
import io.latchkey.input.InputValidator;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Page;
import io.latchkey.role.RoleService;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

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

    ApiService(
            ApiRows rows,
            ProviderCheck providerCheck,
            RoleService roles,
            FilterService filters,
            InputValidator validator) {
        this.rows = rows;
        this.providerCheck = providerCheck;
        this.roles = roles;
        this.filters = filters;
        this.validator = validator;
    }

    public Page<Api> list(ListRequest request) {
        return rows.listAll(request);
    }

    public Optional<Stored<Api>> find(ApiName name) {
        return rows.find(name, name);
    }

    public Stored<Api> get(ApiName name) {
        return rows.get(name, name);
    }

    /** Also creates the API's first two roles and its filter {@code byName}. */
    public Stored<Api> create(Api wanted, Actor actor) {
        validator.check(wanted, null);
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
        for (int attempt = 0; attempt < EDIT_ATTEMPTS; attempt++) {
            ApiEntity seen = rows.existing(name, LockModeType.NONE);
            Api before = rows.api(seen);
            Api wanted = edit.apply(Stored.of(before, seen));
            validator.check(wanted, before);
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
