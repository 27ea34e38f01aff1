package io.latchkey.issuing;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.item.TransactionMemo;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenKey;
import io.latchkey.token.TokenValues;
import io.latchkey.user.UserEntity;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Scopes;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Issues and ends sign-on tokens, so that none made from an old proof outlives the change that ended that proof. */
@ApplicationScoped
public class TokenIssuer {
    /** Finds no row if the API has gone, has another provider, or has stopped this user's sign-ons since the snapshot. */
    private static final String UNDISTURBED = """
            select from api
            where id = ? and provider_type = ? and not exists (
                select from change_feed
                where xid >= pg_snapshot_xmin(?::pg_snapshot) and not pg_visible_in_snapshot(xid, ?::pg_snapshot)
                    and xid is distinct from ?::xid8
                    and kind = 'sign-ons' and api_id = api.id and (subject is null or subject = ?))
            for key share""";

    private final Sql sql;
    private final TokenValues values;
    private final Audit audit;
    private final Clock clock;

    private final TransactionMemo memo;

    private record HeldOff(long apiId) {}

    TokenIssuer(Sql sql, TokenValues values, Audit audit, Clock clock, TransactionMemo memo) {
        this.memo = memo;
        this.sql = sql;
        this.values = values;
        this.audit = audit;
        this.clock = clock;
    }

    /** Take it before examining the caller's proof, such as a password. */
    public Checkpoint checkpoint() {
        return new Checkpoint(
                sql.first("select pg_current_snapshot()::text", row -> row.getString(1))
                        .orElseThrow(),
                null);
    }

    /** Refuses with a 401 if the password changed, or the user was removed, after the checkpoint. */
    public IssuedToken issue(TokenRequest request, VerifiedIdentity identity, Checkpoint since) {
        ApiFacts api = request.api();
        return issue(request, identity, values.forSignOn(), draft -> {
            if (sql.first(
                            UNDISTURBED,
                            row -> true,
                            api.id(),
                            api.providerType(),
                            since.snapshot(),
                            since.snapshot(),
                            since.ownTransaction(),
                            identity.userIdentifier())
                    .isEmpty()) {
                throw overtaken();
            }
        });
    }

    /** For any kind of proof. A role in {@link TokenRequest#onlyRoles} that the holder lacks is a 400. */
    @Transactional
    public IssuedToken issue(TokenRequest request, VerifiedIdentity identity, Secret value, Recheck proof) {
        ApiFacts api = request.api();
        holdOffEndings(api);
        TokenEntity token = newToken(request, identity, value);
        proof.run(token);
        if (identity.builtInUser()) {
            // Read under the lock, so that a change of roles is either seen here or copied to this token.
            UserEntity stored = UserEntity.named(api.id(), identity.userIdentifier())
                    .filter(found -> found.active)
                    .orElseThrow(TokenIssuer::overtaken);
            token.userId = stored.id;
            token.roleIds = stored.roleIds;
            token.globals = stored.globals;
        }
        narrow(token, request);
        token.persist();
        audit.success(
                new Actor(identity.userIdentifier(), request.address()),
                request.action(),
                api.name().toString(),
                token.id.toString(),
                null);
        return new IssuedToken(
                token.id, value, token.expiration, token.userIdentifier, token.roleIds, identity.details());
    }

    /**
     * Disables the tokens that a user's password gave, and stops that user's other sign-ons that are under way.
     *
     * @param request its action, and the detail, go to the audit trail
     * @return the same checkpoint, with which this request can still be issued a token
     */
    @Transactional
    public Checkpoint endAll(TokenRequest request, String userIdentifier, @Nullable String detail, Checkpoint since) {
        ApiFacts api = request.api();
        sql.execute("select stop_sign_ons(?, ?)", api.id(), userIdentifier);
        sql.execute(
                "update token set active = false where api_id = ? and user_identifier = ? and origin <> 'admin' and active and source is distinct from 'personal'",
                api.id(),
                userIdentifier);
        audit.success(
                new Actor(userIdentifier, request.address()),
                request.action(),
                api.name().toString(),
                userIdentifier,
                detail);
        return new Checkpoint(
                since.snapshot(),
                sql.first("select pg_current_xact_id()::text", row -> row.getString(1))
                        .orElseThrow());
    }

    /** Until the transaction ends, whatever ends or changes a user's tokens waits, and so finds those issued meanwhile. */
    @Transactional(Transactional.TxType.MANDATORY)
    public void holdOffEndings(ApiFacts api) {
        // Behind a long bulk change, give the pool's connection back instead of waiting.
        memo.get(
                new HeldOff(api.id()),
                () -> sql.execute(
                        "set local lock_timeout = '2s'; select pg_advisory_xact_lock_shared(sign_on_lock(?))",
                        api.id()));
    }

    private TokenEntity newToken(TokenRequest request, VerifiedIdentity identity, Secret value) {
        TokenEntity token = new TokenEntity();
        token.createdAt = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        Instant expiration = requireNonNullElse(
                identity.expiration(), token.createdAt.plus(request.api().tokenLifetime()));
        token.expiration =
                expiration.isAfter(Timestamps.LATEST) ? Timestamps.LATEST : expiration.truncatedTo(ChronoUnit.MILLIS);
        token.apiId = request.api().id();
        token.hash = TokenKey.hash(value);
        token.hint = TokenValues.hint(value);
        token.origin = request.origin();
        token.source = request.source();
        token.name = identity.userIdentifier();
        token.userIdentifier = identity.userIdentifier();
        token.roleIds = request.api().roleIds(identity.roleNames());
        token.globals = identity.globals();
        token.signOnDetails = identity.details().toString();
        return token;
    }

    private static void narrow(TokenEntity token, TokenRequest request) {
        List<String> chosen = request.onlyRoles();
        if (chosen == null) {
            return;
        }
        ApiFacts api = request.api();
        List<String> held =
                api.rolesOf(token.roleIds).stream().map(RoleFacts::name).toList();
        for (String name : chosen) {
            if (held.stream().map(Text::normalize).noneMatch(Text.normalize(name)::equals)) {
                throw lackOfRole(request, Text.printable(name, Text.MAX_NAME), held)
                        .exception();
            }
        }
        token.holderRoleIds = token.roleIds;
        token.roleIds = api.roleIds(chosen);
    }

    private static Problem lackOfRole(TokenRequest request, String name, List<String> held) {
        if (TokenEntity.PERSONAL.equals(request.source())) {
            return Problem.badInput(
                    "roles",
                    "you do not have the role " + name + "; you have "
                            + (held.isEmpty() ? "none" : String.join(", ", held)));
        }
        return Problem.badTokenRequest(
                Problem.INVALID_SCOPE,
                "scope: the caller does not have the role " + PercentCoding.encode(name) + ". Its whole scope is '"
                        + Scopes.write(held) + "', which a form then encodes once more");
    }

    private static ProblemException overtaken() {
        return Problem.signOnRefused("The user or the API changed during the sign-on; try again")
                .exception();
    }
}
