package io.latchkey.portal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.issuing.TokenIssuer;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.issuing.VerifiedIdentity;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Page;
import io.latchkey.spi.Secret;
import io.latchkey.token.Caller;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenService;
import io.latchkey.token.TokenValues;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes, lists and deletes the tokens of the user who is calling. */
@ApplicationScoped
class PersonalTokenService {
    /** A key together with its value, which is shown this once. */
    record Made(Key key, Secret value) {}

    private final TokenIssuer issuer;
    private final TokenService tokens;
    private final TokenValues values;
    private final ItemStore store;
    private final Audit audit;
    private final Sql sql;
    private final Clock clock;

    PersonalTokenService(
            TokenIssuer issuer,
            TokenService tokens,
            TokenValues values,
            ItemStore store,
            Audit audit,
            Sql sql,
            Clock clock) {
        this.issuer = issuer;
        this.tokens = tokens;
        this.values = values;
        this.store = store;
        this.audit = audit;
        this.sql = sql;
        this.clock = clock;
    }

    /** A 404 while the API's users may not make tokens. */
    static ApiFacts.PersonalTokenLimits limitsOf(ApiFacts api) {
        ApiFacts.PersonalTokenLimits limits = api.personalTokens();
        if (limits == null) {
            throw Problem.notFound("This API's personalTokens are not enabled").exception();
        }
        return limits;
    }

    @Transactional
    Made create(Caller caller, NewKey wanted, String address) {
        ApiFacts api = caller.api();
        // Under this lock nothing ends the sign-on or changes its roles unseen.
        issuer.holdOffEndings(api);
        TokenEntity signOn = signOnOf(caller);
        if (!signOn.limits.isEmpty()) {
            // A copy of those limits would give each new token a fresh count, and no copy would shed them.
            throw Problem.forbidden("This token has limits of its own, so it cannot make tokens")
                    .exception();
        }
        store.validate(wanted, null);
        List<String> held =
                api.rolesOf(signOn.roleIds).stream().map(RoleFacts::name).toList();
        var identity = new VerifiedIdentity(
                requireNonNull(signOn.userIdentifier),
                signOn.userId != null,
                held,
                signOn.globals,
                expiration(api, wanted),
                Json.object());
        var request = new TokenRequest(
                api,
                TokenEntity.SIGN_ON,
                "token.create",
                address,
                TokenEntity.PERSONAL,
                requireNonNullElse(wanted.roles(), held));
        IssuedToken issued = issuer.issue(request, identity, values.forAdministrator(prefixOf(api)), draft -> {
            requireRoom(api, signOn);
            draft.name = wanted.name();
            draft.allowedAddresses = signOn.allowedAddresses;
        });
        return new Made(Key.of(tokens.get(api.name(), issued.id()).item()), issued.value());
    }

    @Transactional
    Page<Key> list(Caller caller, ListRequest request) {
        Page<TokenEntity> rows = store.page(TokenService.LISTING, ownedBy(signOnOf(caller)), request);
        return rows.map(tokens.readerOf(rows.items())).map(Key::of);
    }

    @Transactional
    void delete(Caller caller, long id, String address) {
        TokenEntity signOn = signOnOf(caller);
        int deleted = sql.execute(
                "delete from token where id = ? and api_id = ? and source = 'personal' and user_identifier = ? and user_id is not distinct from ?::bigint",
                id,
                signOn.apiId,
                signOn.userIdentifier,
                signOn.userId);
        if (deleted == 0) {
            throw Problem.notFound("You have no token with this id").exception();
        }
        audit.success(
                new Actor(caller.name(), address),
                "token.delete",
                caller.api().name().toString(),
                Long.toString(id),
                null);
    }

    /** The caller's token as it is now. It must come from a password, and have all of its user's roles. */
    private static TokenEntity signOnOf(Caller caller) {
        limitsOf(caller.api());
        TokenEntity token = TokenEntity.findById(caller.tokenId());
        if (token == null || !token.active) {
            throw Problem.TOKEN_DISABLED.exception();
        }
        boolean fromPassword = !token.origin.equals(TokenEntity.ADMIN)
                && (token.source == null || token.source.equals(TokenEntity.CLIENT_CREDENTIALS));
        if (!fromPassword || token.holderRoleIds != null || token.userIdentifier == null) {
            throw Problem.forbidden(
                            "This token cannot make, list or delete tokens; sign on with your password, without a scope")
                    .exception();
        }
        return token;
    }

    /** The user's id keeps apart two built-in users who had the same name at different times. */
    private static Map<String, ?> ownedBy(TokenEntity signOn) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        attributes.put("apiId", signOn.apiId);
        attributes.put("userIdentifier", requireNonNull(signOn.userIdentifier));
        attributes.put("source", TokenEntity.PERSONAL);
        if (signOn.userId != null) {
            attributes.put("userId", signOn.userId);
        }
        return attributes;
    }

    private Instant expiration(ApiFacts api, NewKey wanted) {
        Duration longest = limitsOf(api).maxLifetime();
        Instant now = clock.instant();
        Instant expiration = requireNonNullElse(wanted.expiration(), now.plus(longest));
        Checks.require(
                expiration.isAfter(now) && !expiration.isAfter(now.plus(longest)),
                "expiration",
                "must be in the future and at most " + longest.toSeconds() + " seconds away, so no later than "
                        + Timestamps.format(now.plus(longest)));
        return expiration;
    }

    private void requireRoom(ApiFacts api, TokenEntity signOn) {
        int most = limitsOf(api).maxPerUser();
        // Held until the commit, so that of two requests at once the second counts the first's token.
        sql.execute(
                "select pg_advisory_xact_lock(hashtextextended(?, ?))", "keys of " + signOn.userIdentifier, api.id());
        long working = sql.first(
                        "select count(*) from token where api_id = ? and user_identifier = ? and source = 'personal' and active and expiration > ?",
                        row -> row.getLong(1),
                        api.id(),
                        signOn.userIdentifier,
                        clock.instant())
                .orElseThrow();
        if (working >= most) {
            throw Problem.conflict("You can have at most " + most + " working tokens; delete one first")
                    .exception();
        }
    }

    private @Nullable String prefixOf(ApiFacts api) {
        return Checks.emptyAsNull(ApiEntity.<ApiEntity>findById(api.id()).tokenPrefix);
    }
}
