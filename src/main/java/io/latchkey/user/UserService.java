package io.latchkey.user;

import static java.util.Objects.requireNonNull;

import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.grant.Permission;
import io.latchkey.input.Checks;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Listing;
import io.latchkey.role.RoleNames;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The built-in users. A password is hashed before the transaction opens, since hashing may wait for its turn. Triggers
 * carry each change to the user's sign-on tokens.
 */
@Singleton
public class UserService extends ItemService<String, User, UserEntity> {
    public static final Listing<UserEntity> LISTING = Listing.orderedBy(
            "name",
            UserEntity.class,
            Field.text("name", "e.name"),
            Field.text("fullName", "e.fullName").nullable(),
            Field.text("email", "e.email").nullable(),
            Field.flag("active", "e.active"),
            Field.integer("tokenLifetimeSeconds", "cast(e.tokenLifetimeSeconds as Long)")
                    .nullable());

    private final RoleNames roles;
    private final PasswordHasher hasher;
    private final PasswordStore passwords;
    private final Clock clock;

    UserService(ItemStore store, RoleNames roles, PasswordHasher hasher, PasswordStore passwords, Clock clock) {
        super(store, "user", LISTING);
        this.roles = roles;
        this.hasher = hasher;
        this.passwords = passwords;
        this.clock = clock;
    }

    @Override
    public Stored<User> create(ApiName api, User wanted, Actor actor) {
        requireRight(actor, Permission.INSERT, api, null);
        store.validate(wanted, null);
        Secret password = wanted.password();
        Checks.require(
                password != null || wanted.passwordHash() != null || wanted.storedHash() != null,
                "password",
                "is required");
        return super.create(api, password == null ? wanted : wanted.withStoredHash(newHash(password)), actor);
    }

    /** The user whom this name would sign on, which may be stored with outer white space. */
    public Optional<User> meantBy(ApiName api, String name) {
        return inTransaction(() ->
                UserEntity.meantBy(store.apiId(api), name).map(row -> read(row).item()));
    }

    /** Tries the edit on the unlocked user first, to learn whether it sets a password. */
    @Override
    public Stored<User> update(ApiName api, String name, Function<Stored<User>, User> edit, Actor actor) {
        requireRight(actor, Permission.UPDATE, api, name);
        Secret password = edit.apply(get(api, name)).password();
        if (password == null) {
            return super.update(api, name, edit, actor);
        }
        String hash = hashFor(api, name, password);
        return super.update(api, name, edit.andThen(user -> user.withStoredHash(hash)), actor);
    }

    @Override
    protected List<String> write(ApiName api, User wanted, @Nullable User before, UserEntity row) {
        if (before == null || !wanted.name().equals(before.name())) {
            refuseTwin(row, wanted.name());
        }
        if (before == null || !wanted.roles().equals(before.roles())) {
            row.roleIds = roles.ids(row.apiId, "roles", wanted.roles());
        }
        wanted.copyTo(row);
        Secret given = wanted.passwordHash();
        Secret own = wanted.storedHash();
        Checks.require(given == null || own == null, "passwordHash", "cannot be given together with password");
        if ((given == null && own == null) || wanted.hasPasswordOf(row.passwordHash, row.givenHash)) {
            return List.of();
        }
        row.passwordHash = given != null
                ? ForeignHashes.checked(given)
                : requireNonNull(own).reveal();
        row.givenHash = given != null ? ForeignHashes.fingerprint(given) : null;
        return List.of("password");
    }

    @Override
    protected Function<UserEntity, User> readerOf(List<UserEntity> rows) {
        var names = roles.namesFor(rows.stream().map(row -> row.roleIds));
        return row -> User.of(row, names.apply(row.roleIds));
    }

    /** Finds a user whatever the letter case of the name. */
    @Override
    protected Map<String, ?> attributesOf(String name) {
        return Map.of("nameKey", Text.fold(name));
    }

    @Override
    public String keyOf(User user) {
        return user.name();
    }

    @Override
    protected UserEntity newRow(ApiName api) {
        var row = new UserEntity();
        row.apiId = store.apiId(api);
        row.createdAt = clock.instant();
        return row;
    }

    @Override
    protected Problem duplicate(UserEntity row) {
        return Problem.conflict("name", "there is already a user " + row.name + ", in this or another letter case");
    }

    /** The unique constraint would let "bob" in beside a stored "bob ", who could then no longer sign on. */
    private void refuseTwin(UserEntity row, String name) {
        Optional<UserEntity> twin = UserEntity.meantBy(row.apiId, name).filter(other -> !other.id.equals(row.id));
        if (twin.isPresent()) {
            throw duplicate(twin.get()).exception();
        }
    }

    /**
     * Provisioning tools send the password at every run. If it is the present one, so is the hash, and the user's tokens
     * go on. Should the password change meanwhile, writing this hash still sets the one that was asked for.
     */
    public String hashFor(ApiName api, String name, Secret password) {
        checked(password);
        Optional<String> present =
                inTransaction(() -> row(api, name, LockModeType.NONE).map(row -> row.passwordHash));
        return present.filter(hash -> passwords.matches(hash, password)).orElseGet(() -> hasher.hash(password));
    }

    /** For a user that does not exist yet. It is slow, so do not call it in a transaction. */
    public String newHash(Secret password) {
        return hasher.hash(checked(password));
    }

    private static Secret checked(Secret password) {
        String fault = PasswordHasher.fault(password);
        if (fault != null) {
            throw Problem.badInput("password", fault).exception();
        }
        return password;
    }
}
