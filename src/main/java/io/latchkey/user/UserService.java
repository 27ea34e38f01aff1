package io.latchkey.user;

import io.latchkey.api.ApiName;
import io.latchkey.api.Changes;
import io.latchkey.api.RoleNames;
import io.latchkey.audit.Actor;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Creates, edits and deletes built-in users. Each method joins the caller's transaction, if there is one, and opens its
 * own only after it has hashed the password. Triggers carry each change to the user's sign-on tokens.
 */
@ApplicationScoped
public class UserService {
    public static final Listing<UserEntity> LISTING = Listing.orderedBy(
            "name",
            UserEntity.class,
            Field.text("name", "e.name"),
            Field.text("fullName", "e.fullName").nullable(),
            Field.text("email", "e.email").nullable(),
            Field.flag("active", "e.active"),
            Field.integer("tokenLifetimeSeconds", "cast(e.tokenLifetimeSeconds as Long)")
                    .nullable());

    private final Changes changes;
    private final RoleNames roles;
    private final PasswordHasher hasher;
    private final Pager pager;
    private final Clock clock;

    UserService(Changes changes, RoleNames roles, PasswordHasher hasher, Pager pager, Clock clock) {
        this.changes = changes;
        this.roles = roles;
        this.hasher = hasher;
        this.pager = pager;
        this.clock = clock;
    }

    @Transactional
    public Page<UserView> list(ApiName api, ListRequest request) {
        Page<UserEntity> page = pager.page(LISTING, Map.of("apiId", changes.apiId(api)), request);
        var names = roles.namesFor(page.items().stream().map(user -> user.roleIds));
        return page.map(user -> UserView.of(user, names.apply(user.roleIds)));
    }

    /** Finds a user whatever the letter case of the name. */
    @Transactional
    public Optional<UserView> find(ApiName api, String name) {
        return UserEntity.named(changes.apiId(api), name).map(this::view);
    }

    public UserView get(ApiName api, String name) {
        return find(api, name).orElseThrow(() -> Changes.notFound("user", name));
    }

    public UserView create(ApiName api, UserDraft draft, Secret password, Actor actor) {
        return createWithHash(api, draft, hash(password), actor);
    }

    /** Takes a hash in the format of {@link PasswordHasher} or of a {@link PasswordScheme}. */
    @Transactional
    public UserView createWithHash(ApiName api, UserDraft draft, String passwordHash, Actor actor) {
        var user = new UserEntity();
        user.apiId = changes.apiId(api);
        draft.copyTo(user);
        user.roleIds = roles.ids(user.apiId, draft.roles);
        user.passwordHash = passwordHash;
        user.createdAt = clock.instant();
        changes.write(user, duplicate(user));
        changes.created(actor, "user", api, user.name);
        return view(user);
    }

    /**
     * Changes a user.
     *
     * @param password null keeps the present one
     * @param change gets the locked user as it is, and a draft of it to alter
     */
    public UserView edit(
            ApiName api, String name, @Nullable Secret password, BiConsumer<UserView, UserDraft> change, Actor actor) {
        return editWithHash(api, name, password == null ? null : hash(password), change, actor);
    }

    @Transactional
    public UserView editWithHash(
            ApiName api,
            String name,
            @Nullable String passwordHash,
            BiConsumer<UserView, UserDraft> change,
            Actor actor) {
        UserEntity user = locked(api, name);
        UserView before = view(user);
        var draft = new UserDraft(before);
        change.accept(before, draft);
        if (!draft.roles.equals(before.roles())) {
            user.roleIds = roles.ids(user.apiId, draft.roles);
        }
        draft.copyTo(user);
        if (passwordHash != null) {
            user.passwordHash = passwordHash;
        }
        changes.write(user, duplicate(user));
        UserView after = view(user);
        String fields = Changes.difference(before, after, passwordHash == null ? List.of() : List.of("password"));
        changes.changed(actor, "user.update", api, before.name(), fields);
        return after;
    }

    /** The {@code precondition} may refuse by throwing. */
    @Transactional
    public void delete(ApiName api, String name, Consumer<UserView> precondition, Actor actor) {
        UserEntity user = locked(api, name);
        precondition.accept(view(user));
        user.delete();
        changes.changed(actor, "user.delete", api, user.name, null);
    }

    private String hash(Secret password) {
        String fault = PasswordHasher.fault(password);
        if (fault != null) {
            throw Problem.badInput("password", fault).exception();
        }
        return hasher.hash(password);
    }

    private UserEntity locked(ApiName api, String name) {
        long apiId = changes.apiId(api);
        return Optional.of(name)
                .filter(Text::isStorable)
                .flatMap(valid -> UserEntity.<UserEntity>find("apiId = ?1 and nameKey = ?2", apiId, Text.fold(valid))
                        .withLock(LockModeType.PESSIMISTIC_WRITE)
                        .<UserEntity>singleResultOptional())
                .orElseThrow(() -> Changes.notFound("user", name));
    }

    private UserView view(UserEntity user) {
        return UserView.of(user, roles.names(user.roleIds));
    }

    private static Problem duplicate(UserEntity user) {
        return Problem.conflict("name", "there is already a user " + user.name + ", in this or another letter case");
    }
}
