package io.latchkey.gate;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiCache;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.database.Freshness;
import io.latchkey.limit.Allowance;
import io.latchkey.limit.Limiter;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.signon.BasicTokens;
import io.latchkey.token.Caller;
import io.latchkey.token.LastUsed;
import io.latchkey.token.TokenCache;
import io.latchkey.token.TokenFacts;
import io.latchkey.token.TokenKey;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The one decision behind every door. A door calls {@link #findApi}, and then exactly one of {@link #decide} and
 * {@link #turnAway}, each of which records the request's outcome.
 *
 * <p>A decision never completes exceptionally. It is already complete when memory has the answer; otherwise it
 * completes on another thread, which the caller must not block.
 */
@Singleton
public class Gate {
    private static final Problem NOT_CURRENT = Problem.unavailable("this replica cannot confirm that it is current");

    private final Freshness freshness;
    private final ApiCache apis;
    private final TokenCache tokens;
    private final BasicTokens basic;
    private final LastUsed lastUsed;
    private final Limiter limiter;
    private final Outcomes outcomes;
    private final Challenges challenges;
    private final Clock clock;

    Gate(
            Freshness freshness,
            ApiCache apis,
            TokenCache tokens,
            BasicTokens basic,
            LastUsed lastUsed,
            Limiter limiter,
            Outcomes outcomes,
            Challenges challenges,
            Clock clock) {
        this.freshness = freshness;
        this.apis = apis;
        this.tokens = tokens;
        this.basic = basic;
        this.lastUsed = lastUsed;
        this.limiter = limiter;
        this.outcomes = outcomes;
        this.challenges = challenges;
        this.clock = clock;
    }

    /**
     * An API's settings, once this replica knows that its memory is current. Fails with a {@link ProblemException}.
     *
     * @param version null for a door whose URL has none
     */
    public CompletableFuture<ApiFacts> findApi(ApiName name, @Nullable String version) {
        long began = System.nanoTime();
        CompletableFuture<Optional<ApiFacts>> found = freshness.isCurrent(began)
                ? apis.find(name)
                : freshness
                        .awaitCurrent(began)
                        .thenCompose(current ->
                                current ? apis.find(name) : CompletableFuture.failedFuture(NOT_CURRENT.exception()));
        return found.thenApply(known -> {
            ApiFacts api = known.orElseThrow(() -> Problem.unknownApi(Text.printable(name.name(), ApiName.MAX_PART))
                    .exception());
            if (version != null && !api.versions().contains(version)) {
                throw Problem.notFound("The API has no such version; it has " + String.join(", ", api.versions()))
                        .exception();
            }
            return api;
        });
    }

    /** Decides a request, with all its methods, counts it against its caller's limits, and records the outcome. */
    public CompletableFuture<Decision> decide(GateRequest request, Arrival arrival) {
        return examine(request, true).thenApply(decision -> {
            outcomes.record(decision, request.api(), arrival);
            return decision instanceof Decision.Refused no
                    ? new Decision.Refused(
                            challenges.addMetadata(no.problem(), request.api(), arrival.request()), no.token())
                    : decision;
        });
    }

    /** Records the outcome of a request that gets no decision, because it cannot be read or, with null, names no API. */
    public Problem turnAway(Problem problem, @Nullable ApiFacts api, Arrival arrival) {
        outcomes.record(Decision.denied(problem), api, arrival);
        return problem;
    }

    /** Checks the credential, the address and the grants, and counts nothing: for a token that someone asks about. */
    public CompletableFuture<Decision> examine(GateRequest request) {
        return examine(request, false);
    }

    private CompletableFuture<Decision> examine(GateRequest request, boolean withLimits) {
        if (request.credential() instanceof Credential.Basic user) {
            Credential.Token token = user.token();
            if (token != null) {
                return user.mayBeUserOf(request.api())
                        ? tokenOrUser(request, token, withLimits)
                        : check(request.with(token), withLimits);
            }
        }
        return check(request, withLimits);
    }

    /** May a stream that was allowed go on? Records nothing, and never signs on again. */
    public CompletableFuture<Decision> mayContinue(Decision.Allowed opened, String version) {
        GateRequest request = opened.request();
        return findApi(request.api().name(), version)
                .thenCompose(api -> lookUp(request.with(api), opened.caller().key(), false))
                .exceptionally(failure -> deny(request, Failures.toProblem(failure)));
    }

    /** Basic that holds no known token is a sign-on after all, so that no user is locked out by looking like one. */
    private CompletableFuture<Decision> tokenOrUser(GateRequest request, Credential.Token token, boolean withLimits) {
        return tokens.find(TokenKey.of(request.api().id(), token.value()))
                .thenCompose(found -> check(found.isPresent() ? request.with(token) : request, withLimits))
                .exceptionally(failure -> deny(request, Failures.toProblem(failure)));
    }

    private CompletableFuture<Decision> check(GateRequest request, boolean withLimits) {
        return tokenOf(request)
                .thenCompose(key -> lookUp(request, key, withLimits))
                .exceptionally(failure -> deny(request, Failures.toProblem(failure)));
    }

    /** The token that the credential stands for. For Basic, this may sign on. */
    private CompletableFuture<TokenKey> tokenOf(GateRequest request) {
        ApiFacts api = request.api();
        if (request.credential() instanceof Credential.Token token) {
            return completedFuture(TokenKey.of(api.id(), token.value()));
        }
        InetAddress address = request.address();
        Problem fault = request.credential().refusalBy(api);
        if (fault == null && address != null && request.credential() instanceof Credential.Basic user) {
            return basic.token(api, user.readings(), address);
        }
        return CompletableFuture.failedFuture(
                requireNonNullElse(fault, Problem.ADDRESS_NOT_ALLOWED).exception());
    }

    private CompletableFuture<Decision> lookUp(GateRequest request, TokenKey key, boolean withLimits) {
        Problem fault = request.credential().refusalBy(request.api());
        if (fault != null) {
            return completedFuture(deny(request, fault));
        }
        // The ids differ when an API was deleted, and another made under its name, while a stream was open.
        return tokens.find(key)
                .thenCompose(
                        token -> token.isEmpty() || key.apiId() != request.api().id()
                                ? completedFuture(deny(request, Problem.TOKEN_NOT_FOUND))
                                : judge(request, key, token.get(), withLimits));
    }

    private CompletableFuture<Decision> judge(GateRequest request, TokenKey key, TokenFacts token, boolean withLimits) {
        long now = clock.millis();
        Problem fault = token.fault(now);
        if (fault == null && !token.allowsAddress(request.address())) {
            fault = Problem.ADDRESS_NOT_ALLOWED;
        }
        if (fault != null) {
            return completedFuture(Decision.denied(Challenges.add(fault, request), token));
        }
        lastUsed.note(token, now);
        Caller caller = token.callerOn(request.api(), key);
        Problem missingGrant = request.action().refusalFor(caller);
        Problem refusal = missingGrant == null ? null : Challenges.addForMissingGrant(missingGrant, request);
        if (!withLimits || caller.limits().isEmpty()) {
            return completedFuture(conclude(request, caller, refusal, null));
        }
        // Limits come last, so that a request that is refused for anything else takes nothing from them.
        if (refusal == null && request.action().isOnResource()) {
            return limiter.take(caller.limits()).thenApply(left -> conclude(request, caller, left.refusal(), left));
        }
        // The reply only reports them, and can do without if they cannot be read.
        return limiter.read(caller.limits()).handle((left, unread) -> conclude(request, caller, refusal, left));
    }

    private static Decision conclude(
            GateRequest request, Caller caller, @Nullable Problem refusal, @Nullable Allowance left) {
        if (refusal == null) {
            return new Decision.Allowed(request, caller, left);
        }
        return Decision.denied(left == null ? refusal : refusal.withHeaders(left::addHeaders), caller.token());
    }

    private static Decision deny(GateRequest request, Problem problem) {
        return Decision.denied(Challenges.add(problem, request));
    }
}
