package io.latchkey.api;

import io.latchkey.audit.Actor;
import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Creates, edits and deletes APIs. Each method joins the caller's transaction, if there is one. */
@ApplicationScoped
public class ApiService {
    public static final String ADMIN_VERSION = "v2";
    public static final String ADMINISTRATOR = "Administrator";

    private static final int EDIT_ATTEMPTS = 10;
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

    /** Holds secrets; only ever compared. */
    private record Choice(String type, Map<String, String> settings) {
        static Choice of(ApiEntity api) {
            return new Choice(api.providerType, api.providerSettings);
        }
    }

    private final Changes changes;
    private final ProviderRules providers;
    private final Pager pager;
    private final Clock clock;

    ApiService(Changes changes, ProviderRules providers, Pager pager, Clock clock) {
        this.changes = changes;
        this.providers = providers;
        this.pager = pager;
        this.clock = clock;
    }

    public Page<ApiView> list(ListRequest request) {
        return pager.page(LISTING, Map.of(), request).map(this::view);
    }

    public Optional<ApiView> find(ApiName name) {
        return stored(name, LockModeType.NONE).map(this::view);
    }

    public ApiView get(ApiName name) {
        return find(name).orElseThrow(() -> Changes.notFound("API", name));
    }

    /** Also creates the API's first two roles and its filter {@code byName}. */
    public ApiView create(ApiDraft draft, Actor actor) {
        var api = new ApiEntity();
        draft.copyTo(api);
        api.createdAt = clock.instant();
        api.providerSecrets = List.copyOf(validateProvider(api));
        QuarkusTransaction.joiningExisting().run(() -> {
            changes.write(api, duplicate(api));
            boolean admin = api.apiName().equals(ApiName.ADMIN);
            addRole(api, admin ? ADMINISTRATOR : "Full access", "Can read and change everything", Permission.values());
            addRole(api, admin ? "Auditor" : "Read only", "Can read everything and change nothing", Permission.READ);
            FilterEntity.byName(api.id).persist();
            changes.created(actor, "api", api.apiName(), api.apiName().toString());
        });
        return view(api);
    }

    /** The {@code change} gets the API as it is and a draft of it to alter; it may be called more than once. */
    public ApiView edit(ApiName name, BiConsumer<ApiView, ApiDraft> change, Actor actor) {
        // A provider may be slow to check its settings, so it does that between attempts, with no row locked.
        Map<Choice, Set<String>> validated = new HashMap<>();
        for (int attempt = 0; attempt < EDIT_ATTEMPTS; attempt++) {
            var wanted = new ApiEntity();
            Optional<ApiView> edited =
                    QuarkusTransaction.joiningExisting().call(() -> tryEdit(name, change, wanted, validated, actor));
            if (edited.isPresent()) {
                return edited.get();
            }
            validated.put(Choice.of(wanted), validateProvider(wanted));
        }
        throw Problem.conflict("provider", "others keep changing it; try again").exception();
    }

    /** The {@code precondition} may refuse by throwing. */
    @Transactional
    public void delete(ApiName name, Consumer<ApiView> precondition, Actor actor) {
        ApiEntity api = locked(name);
        precondition.accept(view(api));
        if (name.equals(ApiName.ADMIN)) {
            throw Problem.conflict(name + " cannot be deleted: there would be no administrator")
                    .exception();
        }
        api.delete();
        changes.changed(actor, "api.delete", name, name.toString(), null);
    }

    /** Fills in {@code wanted}, and stores it unless its provider settings are still to be validated. */
    private Optional<ApiView> tryEdit(
            ApiName name,
            BiConsumer<ApiView, ApiDraft> change,
            ApiEntity wanted,
            Map<Choice, Set<String>> validated,
            Actor actor) {
        ApiEntity api = locked(name);
        ApiView before = view(api);
        var draft = new ApiDraft(api);
        change.accept(before, draft);
        draft.copyTo(wanted);
        if (name.equals(ApiName.ADMIN)) {
            keepAdministrationReachable(wanted);
        }
        boolean newProvider = !Choice.of(wanted).equals(Choice.of(api));
        if (newProvider) {
            Set<String> secrets = validated.get(Choice.of(wanted));
            if (secrets == null) {
                return Optional.empty();
            }
            // A value that was given as a secret stays one, whatever a later script says of it.
            Stream<String> kept = api.providerSecrets.stream()
                    .filter(secret ->
                            Objects.equals(api.providerSettings.get(secret), wanted.providerSettings.get(secret)))
                    .filter(wanted.providerSettings::containsKey);
            api.providerSecrets =
                    Stream.concat(secrets.stream(), kept).distinct().toList();
        }
        draft.copyTo(api);
        changes.write(api, duplicate(api));
        ApiView after = view(api);
        String fields = Changes.difference(before, after, newProvider ? List.of("provider") : List.of());
        changes.changed(actor, "api.update", api.apiName(), name.toString(), fields);
        return Optional.of(after);
    }

    private Set<String> validateProvider(ApiEntity api) {
        return providers.validate(api.apiName(), api.providerType, api.providerSettings);
    }

    private static void keepAdministrationReachable(ApiEntity admin) {
        String lockedOut = "that would lock every administrator out";
        forbid(!admin.account.equals(ApiName.ADMIN.account()), "account", lockedOut);
        forbid(!admin.name.equals(ApiName.ADMIN.name()), "name", lockedOut);
        forbid(!admin.active, "active", lockedOut);
        forbid(!admin.versions.contains(ADMIN_VERSION), "versions", "administrators sign on at " + ADMIN_VERSION);
        forbid(admin.urlTokenEnabled, "urlTokenEnabled", "an administrator's token must not be put in a URL");
        forbid(admin.upstream != null, "upstream", ApiName.ADMIN + " is answered by Latchkey itself");
    }

    private static void forbid(boolean broken, String field, String reason) {
        if (broken) {
            throw Problem.conflict(field, reason).exception();
        }
    }

    private static void addRole(ApiEntity api, String name, String description, Permission... permissions) {
        var role = new RoleEntity();
        role.apiId = api.id;
        role.name = name;
        role.description = description;
        role.grants = List.of(new Grant("**", List.of(permissions)));
        role.persist();
    }

    private ApiEntity locked(ApiName name) {
        return stored(name, LockModeType.PESSIMISTIC_WRITE).orElseThrow(() -> Changes.notFound("API", name));
    }

    private static Optional<ApiEntity> stored(ApiName name, LockModeType lock) {
        return !name.isValid()
                ? Optional.empty()
                : QuarkusTransaction.joiningExisting()
                        .call(() -> ApiEntity.<ApiEntity>find("account = ?1 and name = ?2", name.account(), name.name())
                                .withLock(lock)
                                .singleResultOptional());
    }

    private ApiView view(ApiEntity api) {
        return ApiView.of(api, providers);
    }

    private static Problem duplicate(ApiEntity api) {
        return Problem.conflict("name", "there is already an API " + api.apiName());
    }
}
