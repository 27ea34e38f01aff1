package io.latchkey.signon;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiFacts;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenKey;
import io.latchkey.token.TokenValues;
import io.latchkey.user.UserEntity;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;

/** Issues and ends sign-on tokens, so that none made with an old password outlives the change. */
@ApplicationScoped
class SignOnTokens {
    private static final String STOPS_SINCE = """
            select (select count(*) from change_feed
                    where xid >= pg_snapshot_xmin(?::pg_snapshot) and not pg_visible_in_snapshot(xid, ?::pg_snapshot)
                    and kind = 'sign-ons' and api_id = api.id and (subject is null or subject = ?))
            from api where id = ? and provider_type = ? for key share""";

    private final Sql sql;
    private final TokenValues values;
    private final Audit audit;
    private final Clock clock;

    SignOnTokens(Sql sql, TokenValues values, Audit audit, Clock clock) {
        this.sql = sql;
        this.values = values;
        this.audit = audit;
        this.clock = clock;
    }

    static ObjectNode details(Authenticated user) {
        ObjectNode details = Json.object().put("email", user.email());
        details.set("userInfo", Json.tree(user.userInfo()));
        details.set("lastLogin", Json.tree(user.lastLogin()));
        return details;
    }

    /** Whether this is a built-in user's name, or an identifier that a token has. */
    boolean isKnownUser(ApiFacts api, String name) {
        return sql.first("""
                select exists (select from api_user where api_id = ? and name_key = ?)
                    or exists (select from token where api_id = ? and user_identifier = ?)""", row -> row.getBoolean(1), api.id(), Text.fold(name), api.id(), name)
                .orElseThrow();
    }

    /** What has committed so far. Take it before the provider looks at the password. */
    String snapshot() {
        return sql.first("select pg_current_snapshot()::text", row -> row.getString(1))
                .orElseThrow();
    }

    /** Refuses if the password changed, or the user was removed, after the snapshot was taken. */
    @Transactional
    SignedOn issue(SignOn signOn, Authenticated user, String snapshot) {
        ApiFacts api = signOn.api();
        boolean builtIn = api.providerType().equals(ApiEntity.BUILT_IN_PROVIDER);
        // This sign-on's own password change stopped the others: once in endAll, and once in the user's trigger.
        int ownStops = !user.passwordChanged() ? 0 : builtIn ? 2 : 1;
        // Behind a long bulk change, give the pool's connection back instead of waiting.
        sql.execute("set local lock_timeout = '2s'");
        sql.execute("select pg_advisory_xact_lock_shared(sign_on_lock(?))", api.id());
        boolean undisturbed = sql.first(
                        STOPS_SINCE,
                        row -> row.getInt(1),
                        snapshot,
                        snapshot,
                        user.userIdentifier(),
                        api.id(),
                        api.providerType())
                .filter(stops -> stops <= ownStops)
                .isPresent();
        if (!undisturbed) {
            throw overtaken();
        }

        Secret value = values.forSignOn();
        TokenEntity token = newToken(signOn, user, value);
        if (builtIn) {
            // Read under the lock, so that a change of roles is either seen here or copied to this token.
            UserEntity stored = UserEntity.named(api.id(), user.userIdentifier())
                    .filter(found -> found.active)
                    .orElseThrow(SignOnTokens::overtaken);
            token.userId = stored.id;
            token.roleIds = stored.roleIds;
            token.globals = stored.globals;
        }
        token.persist();
        audit.success(
                signOn.actor(user.userIdentifier()), signOn.action(), api.name().toString(), token.id.toString(), null);
        return new SignedOn(
                value, token.expiration, token.userIdentifier, token.roleIds, details(user), user.passwordChanged());
    }

    /** Disables the user's sign-on and Basic tokens after a password change, or one that may have happened. */
    @Transactional
    void endAll(SignOn signOn, String userIdentifier, boolean confirmed) {
        ApiFacts api = signOn.api();
        sql.execute("select stop_sign_ons(?, ?)", api.id(), userIdentifier);
        sql.execute(
                "update token set active = false where api_id = ? and user_identifier = ? and origin <> 'admin' and active",
                api.id(),
                userIdentifier);
        audit.success(
                signOn.actor(userIdentifier),
                confirmed ? "password.change" : "token.disable-all",
                api.name().toString(),
                userIdentifier,
                confirmed ? null : "the provider failed during a password change");
    }

    private TokenEntity newToken(SignOn signOn, Authenticated user, Secret value) {
        TokenEntity token = new TokenEntity();
        token.createdAt = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        Instant expiration = Objects.requireNonNullElse(
                user.expiration(), token.createdAt.plus(signOn.api().tokenLifetime()));
        token.expiration =
                expiration.isAfter(Timestamps.LATEST) ? Timestamps.LATEST : expiration.truncatedTo(ChronoUnit.MILLIS);
        token.apiId = signOn.api().id();
        token.hash = TokenKey.hash(value);
        token.hint = TokenValues.hint(value);
        token.origin = signOn.origin();
        token.name = user.userIdentifier();
        token.userIdentifier = user.userIdentifier();
        token.roleIds = signOn.api().roleIds(user.roleNames());
        token.globals = user.globals();
        token.signOnDetails = details(user).toString();
        return token;
    }

    private static ProblemException overtaken() {
        return Problem.signOnRefused("The user or the API changed during the sign-on; try again")
                .exception();
    }
}
