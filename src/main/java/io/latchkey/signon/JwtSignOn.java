package io.latchkey.signon;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.IssuerFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.issuing.TokenIssuer;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.issuing.VerifiedIdentity;
import io.latchkey.item.TransactionMemo;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenValues;
import io.latchkey.trust.ClaimMatch;
import io.latchkey.trust.Jwt;
import io.latchkey.trust.Signatures;
import io.latchkey.upkeep.Schedule;
import io.latchkey.wire.AsciiJson;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The steps of a sign-on with a trusted issuer's JWT: the signature, the claims, and then the token. */
@Singleton
public class JwtSignOn {
    private static final String ACTION = "sign-on.jwt";
    /** What a caller is told until a signature has proved that a trusted issuer knows it. */
    private static final String NOT_TRUSTED = "it is not signed by an issuer that this API trusts";
    /** No API or issuer has this id, so refusals wait for the audit trail in a queue of their own. */
    private static final long QUEUE_OF_REFUSALS = 0;

    private static final int FORGED_AUDITED_PER_MINUTE = 30;

    private static final String USE_UP = """
            insert into used_jwt values (?, sha256(convert_to(?, 'UTF8')), to_timestamp(least(?, 253402300799)))
            on conflict do nothing""";

    /** The row lock makes a deletion of the API either wait, or show here as a refusal. */
    private static final String STILL_TRUSTED = """
            select from api_issuer join api on api.id = api_id
            where api_issuer.id = ? and trust_version = ? for key share of api""";

    private record Trust(long issuerId, long version) {}

    private record Attempt(ApiFacts api, @Nullable List<String> scope, String address, long network) {}

    /** Anyone can send a forged JWT, and one address must not use up the audit trail's room for failures. */
    private final Cache<Long, AtomicInteger> forgedThisMinute = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(100_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private final Signatures signatures;
    private final SignOnPool pool;
    private final GroupCommit groups;
    private final TransactionMemo memo;
    private final TokenIssuer tokens;
    private final TokenValues values;
    private final SignOnMetrics metrics;
    private final Audit audit;
    private final Sql sql;
    private final Clock clock;

    JwtSignOn(
            Signatures signatures,
            SignOnPool pool,
            GroupCommit groups,
            TransactionMemo memo,
            TokenIssuer tokens,
            TokenValues values,
            SignOnMetrics metrics,
            Audit audit,
            Sql sql,
            Clock clock) {
        this.signatures = signatures;
        this.pool = pool;
        this.groups = groups;
        this.memo = memo;
        this.tokens = tokens;
        this.values = values;
        this.metrics = metrics;
        this.audit = audit;
        this.sql = sql;
        this.clock = clock;
    }

    /** Fails with a {@link ProblemException} unless a token was issued. The {@code scope} is null for all roles. */
    public CompletableFuture<IssuedToken> signOn(
            ApiFacts api, String text, @Nullable List<String> scope, InetAddress address) {
        var attempt = new Attempt(
                api,
                scope,
                Cidr.format(address),
                ThrottleKeys.of(api.id(), "", address).address());
        Jwt jwt;
        try {
            jwt = Jwt.read(text);
        } catch (ProblemException e) {
            return metrics.count(refuse(attempt, null, null, e.problem().errorMessage(), e));
        }
        // Several may have the same iss. The first that would accept the claims decides; else the first of all says why
        // not.
        Instant now = clock.instant();
        Optional<Map.Entry<IssuerFacts, ClaimMatch>> chosen = api.issuers().stream()
                .filter(jwt::isFrom)
                .map(issuer -> Map.entry(issuer, ClaimMatch.of(jwt, issuer, now)))
                .min(Comparator.comparing(match -> match.getValue().problems().size()));
        return metrics.count(chosen.map(match -> verify(attempt, jwt, match.getKey(), match.getValue()))
                .orElseGet(() -> refuse(attempt, null, null, "no issuer has its iss", Jwt.refusal(NOT_TRUSTED))));
    }

    void schedule(@Observes Schedule schedule) {
        schedule.everyPurgeInterval(this::purge);
    }

    private void purge() {
        // An hour late, so that a replica with a slow clock cannot take a JWT again.
        sql.inBatches("""
                delete from used_jwt where ctid = any (array(
                    select ctid from used_jwt where expiration < now() - interval '1 hour' limit ? for update skip locked))""");
    }

    private CompletableFuture<IssuedToken> verify(Attempt attempt, Jwt jwt, IssuerFacts issuer, ClaimMatch match) {
        return signatures
                .fault(jwt, issuer)
                .exceptionally(failure -> {
                    throw (failure.getCause() instanceof Signatures.KeysUnavailable
                                    ? Problem.unavailable("the issuer's keys could not be fetched")
                                    : Failures.toProblem(failure))
                            .exception();
                })
                .thenCompose(fault -> {
                    if (fault.isPresent()) {
                        return refuse(attempt, issuer, null, fault.get(), Jwt.refusal(NOT_TRUSTED));
                    }
                    String problems = String.join("; ", match.problems());
                    return problems.isEmpty()
                            ? grant(attempt, jwt, issuer, match)
                            : refuse(attempt, issuer, match.userIdentifier(), problems, Jwt.refusal(problems));
                });
    }

    private CompletableFuture<IssuedToken> grant(Attempt attempt, Jwt jwt, IssuerFacts issuer, ClaimMatch match) {
        // Each issuer has a queue of its own, apart from those of passwords. Two groups could deadlock on the same jti.
        CompletableFuture<IssuedToken> issued = issuer.singleUse()
                ? pool.submit(-issuer.id(), job -> issue(attempt, jwt, issuer, match))
                : groups.submit(-issuer.id(), () -> issue(attempt, jwt, issuer, match));
        return issued.exceptionallyCompose(failure -> {
            Problem problem = Failures.toProblem(failure);
            return problem.statusCode() >= 500
                    ? CompletableFuture.failedFuture(problem.exception())
                    : refuse(attempt, issuer, match.userIdentifier(), problem.errorMessage(), problem.exception());
        });
    }

    private IssuedToken issue(Attempt attempt, Jwt jwt, IssuerFacts issuer, ClaimMatch match) {
        ApiFacts api = attempt.api;
        var identity = new VerifiedIdentity(
                requireNonNull(match.userIdentifier()),
                false,
                api.rolesOf(match.roleIds()).stream().map(RoleFacts::name).toList(),
                match.globals(),
                clock.instant().plus(issuer.tokenLifetime()),
                Json.object());
        var request =
                new TokenRequest(api, TokenEntity.SIGN_ON, ACTION, attempt.address, TokenEntity.ISSUER, attempt.scope);
        return tokens.issue(request, identity, values.forSignOn(), draft -> {
            recheck(api, jwt, issuer);
            draft.issuerId = issuer.id();
        });
    }

    private void recheck(ApiFacts api, Jwt jwt, IssuerFacts issuer) {
        // The lock keeps the answer true until the commit, so one look serves a whole group.
        boolean isTrusted = memo.get(
                new Trust(issuer.id(), issuer.trustVersion()),
                () -> sql.first(STILL_TRUSTED, row -> true, issuer.id(), issuer.trustVersion())
                        .isPresent());
        if (!isTrusted) {
            throw Jwt.refusal("its issuer's settings changed during the sign-on; try again");
        }
        if (issuer.singleUse()) {
            String id = AsciiJson.of(
                    Json.tree(List.of(issuer.keys().issuer(), jwt.claim("jti").asText()))
                            .toString());
            if (sql.execute(USE_UP, api.id(), id, jwt.claim("exp").doubleValue()) == 0) {
                throw Jwt.refusal("it has been used before");
            }
        }
    }

    /** The answer is the same whether or not the audit trail could take the reason. */
    private CompletableFuture<IssuedToken> refuse(
            Attempt attempt,
            @Nullable IssuerFacts issuer,
            @Nullable String user,
            String reason,
            ProblemException answer) {
        if (user == null
                && forgedThisMinute
                                .get(attempt.network, first -> new AtomicInteger())
                                .incrementAndGet()
                        > FORGED_AUDITED_PER_MINUTE) {
            return CompletableFuture.failedFuture(answer);
        }
        return pool.submit(QUEUE_OF_REFUSALS, job -> record(attempt, issuer, user, reason))
                .handle((recorded, failure) -> {
                    throw answer;
                });
    }

    private boolean record(Attempt attempt, @Nullable IssuerFacts issuer, @Nullable String user, String reason) {
        audit.failure(
                new Actor(requireNonNullElse(user, "(unknown user)"), attempt.address),
                ACTION,
                attempt.api.name().toString(),
                issuer == null ? null : issuer.name(),
                reason);
        return true;
    }
}
