package io.latchkey.apiconfig;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.Rights;
import io.latchkey.input.Checks;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.provider.Providers;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** APIs as a collection. It stores a provider's settings unchecked, so only {@link ApiService} may use it. */
@Singleton
class ApiRows extends ItemService<ApiName, Api, ApiEntity> {
    private static final Listing<ApiEntity> LISTING = Listing.orderedBy(
            "(account,name)",
            ApiEntity.class,
            Field.text("account", "e.account"),
            Field.text("name", "e.name"),
            Field.text("title", "e.title").nullable(),
            Field.flag("active", "e.active"),
            Field.flag("basicEnabled", "e.basicEnabled"),
            Field.flag("urlTokenEnabled", "e.urlTokenEnabled"),
            Field.text("realm", "e.realm").nullable(),
            Field.integer("tokenLifetimeSeconds", "cast(e.tokenLifetimeSeconds as Long)"),
            Field.text("tokenPrefix", "e.tokenPrefix").nullable(),
            Field.text("upstream", "e.upstream").nullable().unsortable(),
            Field.text("gatewayPrefix", "e.gatewayPrefix").nullable().unsortable());

    private static final List<String> PARTS =
            List.of("roles", "users", "tokens", "filters", "issuers", "usage", "definition");

    private final Providers providers;
    private final Clock clock;

    ApiRows(ItemStore store, Providers providers, Clock clock) {
        super(store, "API", LISTING);
        this.providers = providers;
        this.clock = clock;
    }

    Page<Api> listAll(ListRequest request) {
        return inTransaction(() -> store.page(LISTING, Map.of(), request).map(this::api));
    }

    ApiEntity existing(ApiName name, LockModeType lock) {
        return inTransaction(() -> row(name, name, lock)).orElseThrow(() -> ItemStore.notFound("API", name));
    }

    Api api(ApiEntity row) {
        Map<String, String> shown = new TreeMap<>(row.providerSettings);
        shown.keySet()
                .removeIf(name -> row.providerSecrets.contains(name) || providers.isSecret(row.providerType, name));
        Set<String> secrets = new HashSet<>(row.providerSettings.keySet());
        secrets.removeAll(shown.keySet());
        return Api.of(
                row, new ProviderChoice(row.providerType, Collections.unmodifiableMap(shown), Set.copyOf(secrets)));
    }

    @Override
    protected List<String> write(ApiName api, Api wanted, @Nullable Api before, ApiEntity row) {
        List<String> secrets = new ArrayList<>(
                wanted.upstreamHeaders().equals(row.upstreamHeaders) ? List.of() : List.of("upstreamHeaders"));
        wanted.copyTo(row);
        store.forgetLookUps();
        if (before != null && api.equals(ApiName.ADMIN)) {
            keepAdministrationReachable(row);
        }
        ProviderChoice provider = wanted.provider();
        if (provider.differsFrom(row)) {
            row.providerSettings = provider.completedFrom(row);
            row.providerType = provider.type();
            row.providerSecrets = provider.secrets().stream().sorted().toList();
            secrets.add("provider");
        }
        return secrets;
    }

    @Override
    protected void authorize(Rights rights, Api wanted, @Nullable Api before) {
        Api old = requireNonNullElse(before, Api.DEFAULTS);
        String upstream = Checks.emptyAsNull(wanted.upstream());
        rights.reserveChange("upstream", old.upstream(), upstream);
        // Comparing would let the caller try out guesses at a stored secret, so whatever a patch sends counts as new.
        rights.reserveChange("upstreamHeaders", true, isUntouched(old, wanted));
        rights.reserveChange("provider", old.provider(), wanted.provider());
        if (upstream != null && upstream.contains("{version}")) {
            rights.reserveChange("versions", old.versions(), wanted.versions());
        }
        if (before != null && !before.apiName().equals(wanted.apiName())) {
            requireNoGain(rights, before.apiName(), wanted.apiName());
        }
    }

    @Override
    protected List<String> pathOf(ApiName api, @Nullable ApiName key) {
        return api.path();
    }

    @Override
    protected void checkDeletion(ApiName api, Api item) {
        store.forgetLookUps();
        if (api.equals(ApiName.ADMIN)) {
            throw Problem.conflict(api + " cannot be deleted: there would be no administrator")
                    .exception();
        }
    }

    @Override
    protected Map<String, ?> scope(ApiName api) {
        return Map.of();
    }

    @Override
    protected Map<String, ?> attributesOf(ApiName api) {
        return Map.of("account", api.account(), "name", api.name());
    }

    @Override
    public String keyOf(Api api) {
        return api.apiName().toString();
    }

    @Override
    protected ApiName ownerOf(ApiName api, Api after) {
        return after.apiName();
    }

    @Override
    protected ApiEntity newRow(ApiName api) {
        var row = new ApiEntity();
        row.createdAt = clock.instant();
        return row;
    }

    @Override
    protected Function<ApiEntity, Api> readerOf(List<ApiEntity> rows) {
        return this::api;
    }

    @Override
    protected Problem duplicate(ApiEntity row) {
        return Problem.conflict("name", "there is already an API " + row.apiName());
    }

    @SuppressWarnings("ReferenceEquality") // A patch that names the field makes a new map.
    private static boolean isUntouched(Api old, Api wanted) {
        return old.upstreamHeaders() == wanted.upstreamHeaders()
                || (old.upstreamHeaders().isEmpty() && wanted.upstreamHeaders().isEmpty());
    }

    /** Grants go by name, so a new name must not bring more of an API within the caller's reach. */
    private static void requireNoGain(Rights rights, ApiName from, ApiName to) {
        rights.require(Permission.INSERT, to.path(), Reach.SELF);
        for (Permission permission : Permission.values()) {
            if (permission != Permission.INSERT && rights.may(permission, to.path(), Reach.SELF)) {
                rights.require(permission, from.path(), Reach.SELF);
            }
            for (String part : PARTS) {
                if (rights.may(permission, to.path(part), Reach.SOMEWHERE)) {
                    rights.require(permission, from.path(part), Reach.ALL_BELOW);
                }
            }
        }
    }

    private static void keepAdministrationReachable(ApiEntity admin) {
        String lockedOut = "that would lock every administrator out";
        forbid(!admin.account.equals(ApiName.ADMIN.account()), "account", lockedOut);
        forbid(!admin.name.equals(ApiName.ADMIN.name()), "name", lockedOut);
        forbid(!admin.active, "active", lockedOut);
        forbid(
                !admin.versions.contains(ApiService.ADMIN_VERSION),
                "versions",
                "administrators sign on at " + ApiService.ADMIN_VERSION);
        forbid(admin.urlTokenEnabled, "urlTokenEnabled", "an administrator's token must not be put in a URL");
        forbid(admin.credentialHeader != null, "credentialHeader", lockedOut);
        forbid(!admin.limits.isEmpty(), "limits", "a limit could lock every administrator out");
        forbid(admin.upstream != null, "upstream", ApiName.ADMIN + " is answered by Latchkey itself");
    }

    private static void forbid(boolean broken, String field, String reason) {
        if (broken) {
            throw Problem.conflict(field, reason).exception();
        }
    }
}
