package io.latchkey.gate;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.api.Apis;
import io.latchkey.api.Permission;
import io.latchkey.api.ResourcePath;
import io.latchkey.database.Freshness;
import io.latchkey.gate.Credential.Kind;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.signon.BasicSignOns;
import io.latchkey.token.LastUsed;
import io.latchkey.token.TokenFacts;
import io.latchkey.token.TokenKey;
import io.latchkey.token.Tokens;
import io.latchkey.wire.Text;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one decision behind every door. A decision never completes exceptionally. It is already complete when memory
 * has the answer; otherwise it completes on another thread, which the caller must not block.
 */
@Singleton
public class Gate {
    private static final Problem NOT_CURRENT = Problem.unavailable("this replica cannot confirm that it is current");

    private final Freshness freshness;
    private final Apis apis;
    private final Tokens tokens;
    private final BasicSignOns basic;
    private final LastUsed lastUsed;
    private final Clock clock;
    private final Counter allowed;
    private final Counter refused;
    private final Counter unavailable;

    /** What a request wants to do, beyond presenting a valid credential. */
    private record Action(String method, ResourcePath resource) {}

    Gate(
            Freshness freshness,
            Apis apis,
            Tokens tokens,
            BasicSignOns basic,
            LastUsed lastUsed,
            Clock clock,
            MeterRegistry metrics) {
        this.freshness = freshness;
        this.apis = apis;
        this.tokens = tokens;
        this.basic = basic;
        this.lastUsed = lastUsed;
        this.clock = clock;
        this.allowed = metrics.counter("latchkey.checks", "outcome", "allowed");
        this.refused = metrics.counter("latchkey.checks", "outcome", "refused");
        this.unavailable = metrics.counter("latchkey.checks", "outcome", "unavailable");
    }

    /** May this credential use this method on this resource? */
    public CompletableFuture<Decision> check(Attempt attempt, String method, ResourcePath resource) {
        Action action = new Action(method, resource);
        return decide(attempt.api(), attempt.version(), api -> present(api, attempt, action));
    }

    /** Is this credential valid, whatever its roles? */
    public CompletableFuture<Decision> identify(Attempt attempt) {
        return decide(attempt.api(), attempt.version(), api -> present(api, attempt, null));
    }

    /** Does the token that opened a stream still have this right? Never signs on again. */
    public CompletableFuture<Decision> recheck(
            Decision.Allowed earlier,
            @Nullable String version,
            InetAddress address,
            String method,
            ResourcePath resource) {
        Caller caller = earlier.caller();
        return decide(
                caller.api().name(),
                version,
                api -> lookUp(api, caller.key(), earlier.kind(), address, new Action(method, resource)));
    }

    /** An API's current settings, for an endpoint that needs no credential. Fails with a {@link ProblemException}. */
    public CompletableFuture<ApiFacts> api(ApiName name, @Nullable String version) {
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

    private CompletableFuture<Decision> decide(
            ApiName name, @Nullable String version, Function<ApiFacts, CompletableFuture<Decision>> check) {
        return api(name, version).thenCompose(check).handle((decision, failure) -> {
            Decision answer = failure == null ? decision : deny(Failures.toProblem(failure));
            (answer instanceof Decision.Allowed ? allowed : answer instanceof Decision.Refused ? refused : unavailable)
                    .increment();
            return answer;
        });
    }

    private CompletableFuture<Decision> present(ApiFacts api, Attempt attempt, @Nullable Action action) {
        InetAddress address = attempt.address();
        if (attempt.credential() instanceof Credential.Token token) {
            return lookUp(api, TokenKey.of(api.id(), token.value()), token.kind(), address, action);
        }
        if (attempt.credential() instanceof Credential.Basic user) {
            Problem fault = address == null ? Problem.ADDRESS_NOT_ALLOWED : forbiddenKind(api, Kind.BASIC);
            if (fault != null) {
                return completedFuture(refuse(api, fault));
            }
            return basic.token(api, user.name(), user.password(), requireNonNull(address))
                    .thenCompose(key -> lookUp(api, key, Kind.BASIC, address, action))
                    .exceptionally(failure -> refuse(api, Failures.toProblem(failure)));
        }
        return completedFuture(refuse(api, Problem.noCredential(((Credential.Unusable) attempt.credential()).cause())));
    }

    private CompletableFuture<Decision> lookUp(
            ApiFacts api, TokenKey key, Kind kind, @Nullable InetAddress address, @Nullable Action action) {
        Problem fault = forbiddenKind(api, kind);
        if (fault != null) {
            return completedFuture(refuse(api, fault));
        }
        return tokens.find(key)
                .thenApply(token -> token.isEmpty() || key.apiId() != api.id()
                        ? refuse(api, Problem.TOKEN_NOT_FOUND)
                        : judge(api, key, token.get(), kind, address, action));
    }

    private Decision judge(
            ApiFacts api,
            TokenKey key,
            TokenFacts token,
            Kind kind,
            @Nullable InetAddress address,
            @Nullable Action action) {
        long now = clock.millis();
        Problem fault = token.fault(now);
        if (fault != null) {
            return refuse(api, fault);
        }
        if (!token.allowsAddress(address)) {
            return refuse(api, Problem.ADDRESS_NOT_ALLOWED);
        }
        lastUsed.note(token, now);
        Caller caller = Caller.of(api, key, token);
        fault = action == null ? null : missingGrant(caller, action);
        return fault != null ? refuse(api, fault) : new Decision.Allowed(caller, kind);
    }

    private static @Nullable Problem missingGrant(Caller caller, Action action) {
        Permission permission = Permission.forMethod(action.method());
        if (permission == null) {
            return Problem.forbidden("No grant covers the method " + Text.printable(action.method(), 32));
        }
        return caller.may(permission, action.resource())
                ? null
                : Problem.forbidden("The token's roles do not grant " + permission.label() + " on this resource");
    }

    private static @Nullable Problem forbiddenKind(ApiFacts api, Kind kind) {
        return switch (kind) {
            case HEADER -> null;
            case BASIC -> api.basicEnabled() ? null : Problem.noCredential("this API does not take HTTP Basic");
            case URL ->
                api.urlTokenEnabled() && !api.name().equals(ApiName.ADMIN)
                        ? null
                        : Problem.noCredential("this API does not take a token in the URL");
        };
    }

    private static Decision refuse(ApiFacts api, Problem problem) {
        return deny(problem.withChallenge(api.challenge()));
    }

    private static Decision deny(Problem problem) {
        return problem.statusCode() >= 500 ? new Decision.Unavailable(problem) : new Decision.Refused(problem);
    }
}
