package io.latchkey.token;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.input.ValidText;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.item.Stored;
import io.latchkey.limit.AppliedLimit;
import io.latchkey.limit.Limit;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Listing;
import io.latchkey.role.RoleEntity;
import io.latchkey.role.RoleNames;
import io.latchkey.spi.Secret;
import io.latchkey.user.UserEntity;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What administrators do to tokens. */
@Singleton
public class TokenService extends ItemService<Long, Token, TokenEntity> {
    public static final Listing<TokenEntity> LISTING = Listing.newestFirst(
            TokenEntity.class,
            Field.integer("id", "e.id"),
            Field.text("name", "e.name").nullable(),
            Field.text("description", "e.description").nullable().unsortable(),
            Field.text("userIdentifier", "e.userIdentifier").nullable(),
            Field.timestamp("expiration", "e.expiration").nullable(),
            Field.flag("active", "e.active"),
            Field.flag("selfDisable", "e.selfDisable"),
            Field.text("hint", "e.hint").nullable(),
            Field.text("origin", "e.origin"),
            Field.text("source", "coalesce(e.source, case when e.origin = 'admin' then 'admin' else 'password' end)")
                    .unsortable(),
            Field.timestamp("createdAt", "e.createdAt"),
            Field.timestamp("lastUsedAt", "e.lastUsedAt").nullable());

    private final RoleNames roles;
    private final ValueAssigner values;
    private final Sql sql;
    private final Clock clock;

    TokenService(ItemStore store, RoleNames roles, ValueAssigner values, Sql sql, Clock clock) {
        super(store, "token", LISTING);
        this.roles = roles;
        this.values = values;
        this.sql = sql;
        this.clock = clock;
    }

    /** The result has the token's value, which is known only now, unless the token was given by its hash. */
    @Override
    public Stored<Token> create(ApiName api, Token wanted, Actor actor) {
        return inTransaction(() -> {
            if (wanted.sha256() != null) {
                return super.create(api, wanted, actor);
            }
            Secret chosen = wanted.apikey();
            Secret value = chosen != null ? chosen : values.generate(store.apiId(api));
            Token token = wanted.with("apikey", value).with("hint", chosen != null ? null : TokenValues.hint(value));
            return withValue(super.create(api, token, actor), value);
        });
    }

    /** The result has the new value. Only the value until now gets the grace; one from an earlier rotation ends. */
    public Stored<Token> rotate(
            ApiName api, long id, Rotation rotation, Consumer<Stored<Token>> precondition, Actor actor) {
        store.validate(rotation, null);
        return inTransaction(() -> {
            TokenEntity row = lock(api, id);
            precondition.accept(read(row));
            if (!row.origin.equals(TokenEntity.ADMIN)) {
                throw Problem.conflict(
                                "A token from a sign-on cannot be rotated; disable it, and its user signs on again")
                        .exception();
            }
            boolean grace = rotation.graceSeconds() > 0 && row.active;
            row.previousHash = grace ? row.hash : null;
            row.previousUntil = grace ? now().plusSeconds(rotation.graceSeconds()) : null;
            Secret value = values.assign(api, row, rotation.apikey());
            store.save(row, duplicate(row));
            store.forgetLookUps();
            store.changed(actor, "token.rotate", api, Long.toString(id), "grace of " + rotation.graceSeconds() + " s");
            return withValue(read(row), value);
        });
    }

    /** The limits that apply to a token: its own, its roles' and its API's. */
    public List<AppliedLimit> limitsOf(ApiName api, long id) {
        return inTransaction(() -> {
            TokenEntity row = row(api, id, LockModeType.NONE).orElseThrow(() -> ItemStore.notFound("token", id));
            Map<Long, List<Limit>> ofRoles = RoleEntity.<RoleEntity>list(
                            "apiId = ?1 and id in ?2",
                            row.apiId,
                            Stream.concat(
                                            row.roleIds.stream(),
                                            requireNonNullElse(row.holderRoleIds, List.<Long>of()).stream())
                                    .toList())
                    .stream()
                    .collect(Collectors.toMap(role -> role.id, role -> role.limits));
            return AppliedLimit.of(
                    new AppliedLimit.Holder(row.apiId, id, row.userIdentifier),
                    ApiEntity.<ApiEntity>findById(row.apiId).limits,
                    ofRoles,
                    row.limits);
        });
    }

    /** Disables a user's tokens of every origin, and the sign-ons under way. Returns how many were active. */
    @Transactional
    public int disableAll(ApiName api, String userIdentifier, Actor actor) {
        Checks.require(!userIdentifier.isEmpty(), "userIdentifier", "is required");
        Checks.text("userIdentifier", userIdentifier, ValidText.Kind.UNLIMITED);
        long apiId = store.apiId(api);
        // A built-in user's tokens carry the name as it is stored, whichever letter case was asked for.
        String userName =
                UserEntity.meantBy(apiId, userIdentifier).map(user -> user.name).orElse(Text.trim(userIdentifier));
        String[] identifiers = Stream.of(userIdentifier, userName).distinct().toArray(String[]::new);
        sql.execute("select stop_sign_ons(?, identifier) from unnest(?::text[]) as identifier", apiId, identifiers);
        int disabled = sql.execute(
                "update token set active = false where api_id = ? and user_identifier = any (?) and active",
                apiId,
                identifiers);
        // What a definition had disabled is now revoked as well, so that no later one enables it.
        sql.execute(
                "update token set disabled_by_definition = false where api_id = ? and user_identifier = any (?) and disabled_by_definition",
                apiId,
                identifiers);
        store.changed(actor, "token.disable-all", api, userIdentifier, disabled + " disabled");
        return disabled;
    }

    @Override
    protected List<String> write(ApiName api, Token wanted, @Nullable Token before, TokenEntity row) {
        Secret value = wanted.apikey();
        byte[] hash = wanted.givenHash();
        boolean newValue = hash != null && !Arrays.equals(hash, row.hash);
        if (before != null && !Objects.equals(wanted.name(), before.name())) {
            wanted.requireName();
        }
        if (before != null && !row.origin.equals(TokenEntity.ADMIN)) {
            keepSignOnRules(wanted, before, newValue, row.userId != null);
        }
        if (api.equals(ApiName.ADMIN) && !wanted.limits().isEmpty()) {
            throw Problem.conflict("limits", "a limit could lock an administrator out")
                    .exception();
        }
        // Enabling a token again must not bring back a value that a rotation replaced.
        if (newValue || wanted.active() != row.active) {
            row.previousHash = null;
            row.previousUntil = null;
        }
        wanted.copyTo(row);
        if (before == null || !wanted.roles().equals(before.roles())) {
            row.roleIds = roles.ids(row.apiId, "roles", wanted.roles());
        }
        if (newValue && value != null) {
            values.assign(api, row, value);
        } else if (newValue) {
            values.assignHash(row, requireNonNull(hash));
        }
        if (before == null) {
            row.hint = wanted.hint();
        }
        return newValue ? List.of(value != null ? "apikey" : "sha256") : List.of();
    }

    @Override
    protected String verb(Token before, Token after) {
        return before.active() && !after.active() ? "disable" : "update";
    }

    @Override
    public Function<TokenEntity, Token> readerOf(List<TokenEntity> rows) {
        var names = roles.namesFor(rows.stream().map(row -> row.roleIds));
        return row -> Token.of(row, names.apply(row.roleIds));
    }

    @Override
    public String keyOf(Token token) {
        return Long.toString(token.id());
    }

    @Override
    protected Map<String, ?> attributesOf(Long id) {
        return Map.of("id", id);
    }

    @Override
    protected Problem duplicate(TokenEntity row) {
        return ValueAssigner.DUPLICATE;
    }

    @Override
    protected TokenEntity newRow(ApiName api) {
        var row = new TokenEntity();
        row.apiId = store.apiId(api);
        row.createdAt = now();
        return row;
    }

    /** A sign-on token ends for good, and a built-in user's follows that user. No edit may undo either. */
    private static void keepSignOnRules(Token wanted, Token before, boolean newValue, boolean followsUser) {
        Instant end = before.expiration();
        forbid(wanted.active() && !before.active(), "active", "cannot be enabled again; its user must sign on");
        forbid(newValue, "apikey", "keeps its value");
        forbid(
                end != null
                        && (wanted.expiration() == null || wanted.expiration().isAfter(end)),
                "expiration",
                "can be made to expire sooner, but not later");
        forbid(!Objects.equals(wanted.userIdentifier(), before.userIdentifier()), "userIdentifier", "keeps its user");
        if (followsUser) {
            forbid(!wanted.roles().equals(before.roles()), "roles", "has its user's roles; change the user");
            forbid(!wanted.globals().equals(before.globals()), "globals", "has its user's globals; change the user");
        }
    }

    private static void forbid(boolean broken, String field, String rule) {
        if (broken) {
            throw Problem.conflict(field, "a token from a sign-on " + rule).exception();
        }
    }

    private static Stored<Token> withValue(Stored<Token> stored, Secret value) {
        return new Stored<>(stored.item().with("apikey", value), stored.secretVersion());
    }

    private Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
