package io.latchkey.token;

import io.latchkey.api.ApiName;
import io.latchkey.api.Changes;
import io.latchkey.api.RoleNames;
import io.latchkey.api.Rules;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.spi.Secret;
import io.latchkey.user.UserEntity;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What administrators do to tokens. Each method joins the caller's transaction, if there is one. */
@ApplicationScoped
@Transactional
public class TokenService {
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
            Field.timestamp("createdAt", "e.createdAt"),
            Field.timestamp("lastUsedAt", "e.lastUsedAt").nullable());

    /** A token with its value, which is known only now. */
    public record Issued(TokenView token, Secret value) {}

    private final Changes changes;
    private final RoleNames roles;
    private final ValueAssigner values;
    private final Pager pager;
    private final Sql sql;
    private final Clock clock;

    TokenService(Changes changes, RoleNames roles, ValueAssigner values, Pager pager, Sql sql, Clock clock) {
        this.changes = changes;
        this.roles = roles;
        this.values = values;
        this.pager = pager;
        this.sql = sql;
        this.clock = clock;
    }

    public Page<TokenView> list(ApiName api, ListRequest request) {
        Page<TokenEntity> page = pager.page(LISTING, Map.of("apiId", changes.apiId(api)), request);
        var names = roles.namesFor(page.items().stream().map(token -> token.roleIds));
        return page.map(token -> TokenView.of(token, names.apply(token.roleIds)));
    }

    public TokenView get(ApiName api, long id) {
        return view(stored(api, id, LockModeType.NONE));
    }

    public Issued create(ApiName api, TokenDraft draft, Actor actor) {
        var token = new TokenEntity();
        token.apiId = changes.apiId(api);
        draft.copyTo(token);
        token.roleIds = roles.ids(token.apiId, draft.roles);
        token.createdAt = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        Secret value = values.assign(api, token, draft.apikey);
        changes.write(token, ValueAssigner.DUPLICATE);
        changes.created(actor, "token", api, token.id.toString());
        return new Issued(view(token), value);
    }

    /** The {@code change} gets the locked token as it is, and a draft of it to alter. */
    public TokenView edit(ApiName api, long id, BiConsumer<TokenView, TokenDraft> change, Actor actor) {
        TokenEntity token = stored(api, id, LockModeType.PESSIMISTIC_WRITE);
        TokenView before = view(token);
        var draft = new TokenDraft(token, before.roles());
        change.accept(before, draft);
        Secret chosen = draft.apikey;
        boolean newValue = chosen != null && !Arrays.equals(TokenKey.hash(chosen), token.hash);
        keepSignOnRules(token, before, draft, newValue);
        if (!draft.roles.equals(before.roles())) {
            token.roleIds = roles.ids(token.apiId, draft.roles);
        }
        if (newValue) {
            values.assign(api, token, chosen);
        }
        // Enabling a token again must not bring back a value that a rotation replaced.
        if (newValue || draft.active != token.active) {
            token.previousHash = null;
            token.previousUntil = null;
        }
        draft.copyTo(token);
        changes.write(token, ValueAssigner.DUPLICATE);
        TokenView after = view(token);
        String action = before.active() && !after.active() ? "token.disable" : "token.update";
        changes.changed(
                actor,
                action,
                api,
                Long.toString(id),
                Changes.difference(before, after, newValue ? List.of("apikey") : List.of()));
        return after;
    }

    /**
     * Gives the token a new value. Only the value it had until now gets the grace; one from an earlier rotation ends.
     *
     * @param chosen null generates the value
     */
    public Issued rotate(
            ApiName api,
            long id,
            int graceSeconds,
            @Nullable Secret chosen,
            Consumer<TokenView> precondition,
            Actor actor) {
        Rules.require(graceSeconds >= 0, "graceSeconds", "must not be negative");
        TokenEntity token = stored(api, id, LockModeType.PESSIMISTIC_WRITE);
        precondition.accept(view(token));
        if (!token.origin.equals(TokenEntity.ADMIN)) {
            throw Problem.conflict("A token from a sign-on cannot be rotated; disable it, and its user signs on again")
                    .exception();
        }
        byte[] replaced = token.hash;
        Secret value = values.assign(api, token, chosen);
        boolean grace = graceSeconds > 0 && token.active;
        token.previousHash = grace ? replaced : null;
        token.previousUntil =
                grace ? clock.instant().truncatedTo(ChronoUnit.MILLIS).plusSeconds(graceSeconds) : null;
        changes.write(token, ValueAssigner.DUPLICATE);
        changes.changed(actor, "token.rotate", api, Long.toString(id), "grace of " + graceSeconds + " s");
        return new Issued(view(token), value);
    }

    /** The {@code precondition} may refuse by throwing. */
    public void delete(ApiName api, long id, Consumer<TokenView> precondition, Actor actor) {
        TokenEntity token = stored(api, id, LockModeType.PESSIMISTIC_WRITE);
        precondition.accept(view(token));
        token.delete();
        changes.changed(actor, "token.delete", api, Long.toString(id), null);
    }

    /** Disables a user's tokens of every origin, and the sign-ons under way. Returns how many were active. */
    public int disableAll(ApiName api, String userIdentifier, Actor actor) {
        Rules.require(!userIdentifier.isEmpty(), "userIdentifier", "is required");
        Rules.text("userIdentifier", userIdentifier, Integer.MAX_VALUE);
        long apiId = changes.apiId(api);
        // A built-in user's tokens carry the name as it is stored, whichever letter case was asked for.
        String userName =
                UserEntity.named(apiId, userIdentifier).map(user -> user.name).orElse(userIdentifier);
        String[] identifiers = Stream.of(userIdentifier, userName).distinct().toArray(String[]::new);
        sql.execute("select stop_sign_ons(?, identifier) from unnest(?::text[]) as identifier", apiId, identifiers);
        int disabled = sql.execute(
                "update token set active = false where api_id = ? and user_identifier = any (?) and active",
                apiId,
                identifiers);
        changes.changed(actor, "token.disable-all", api, userIdentifier, disabled + " disabled");
        return disabled;
    }

    /** A sign-on token ends for good, and a built-in user's follows that user. No edit may undo either. */
    private static void keepSignOnRules(TokenEntity token, TokenView before, TokenDraft draft, boolean newValue) {
        if (token.origin.equals(TokenEntity.ADMIN)) {
            return;
        }
        forbid(draft.active && !token.active, "active", "cannot be enabled again; its user must sign on");
        forbid(newValue, "apikey", "keeps its value");
        forbid(
                token.expiration != null && (draft.expiration == null || draft.expiration.isAfter(token.expiration)),
                "expiration",
                "can be made to expire sooner, but not later");
        forbid(!Objects.equals(draft.userIdentifier, token.userIdentifier), "userIdentifier", "keeps its user");
        if (token.userId != null) {
            forbid(!draft.roles.equals(before.roles()), "roles", "has its user's roles; change the user");
            forbid(!draft.globals.equals(token.globals), "globals", "has its user's globals; change the user");
        }
    }

    private static void forbid(boolean broken, String field, String rule) {
        if (broken) {
            throw Problem.conflict(field, "a token from a sign-on " + rule).exception();
        }
    }

    private TokenEntity stored(ApiName api, long id, LockModeType lock) {
        return TokenEntity.<TokenEntity>find("apiId = ?1 and id = ?2", changes.apiId(api), id)
                .withLock(lock)
                .<TokenEntity>singleResultOptional()
                .orElseThrow(() -> Changes.notFound("token", id));
    }

    private TokenView view(TokenEntity token) {
        return TokenView.of(token, roles.names(token.roleIds));
    }
}
