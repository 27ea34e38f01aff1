package io.latchkey.signon;

import io.latchkey.api.ApiFacts;
import io.latchkey.audit.Audit;
import io.latchkey.database.Freshness;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Invalid;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.LoginForm;
import io.latchkey.wire.Text;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The steps of a sign-on: the throttle, the provider, a password change, the token. */
@Singleton
class SignOns {
    private static final int MAX_MESSAGE = 1000;

    private final Lanes lanes;
    private final Throttle throttle;
    private final ProviderCalls provider;
    private final SignOnTokens tokens;
    private final Freshness freshness;
    private final Audit audit;
    private final MeterRegistry metrics;

    SignOns(
            Lanes lanes,
            Throttle throttle,
            ProviderCalls provider,
            SignOnTokens tokens,
            Freshness freshness,
            Audit audit,
            MeterRegistry metrics) {
        this.lanes = lanes;
        this.throttle = throttle;
        this.provider = provider;
        this.tokens = tokens;
        this.freshness = freshness;
        this.audit = audit;
        this.metrics = metrics;
    }

    /** Fails with a {@link ProblemException} unless a token was issued. */
    CompletableFuture<SignedOn> start(SignOn signOn) {
        Problem blocked = signOn.counted() ? null : throttle.refusal(signOn.guesser());
        CompletableFuture<SignedOn> result = blocked != null
                ? CompletableFuture.failedFuture(blocked.exception())
                : lanes.submit(signOn.api().id(), turn -> run(turn, signOn));
        return result.handle((signedOn, failure) -> {
            Problem problem = failure == null ? null : Failures.toProblem(failure);
            metrics.counter("latchkey.sign.ons", "outcome", outcome(problem)).increment();
            if (problem != null) {
                throw problem.exception();
            }
            return signedOn;
        });
    }

    CompletableFuture<LoginForm> loginForm(ApiFacts api) {
        return lanes.submit(api.id(), turn -> provider.loginForm(turn, api));
    }

    private SignedOn run(Lanes.Turn<?> turn, SignOn signOn) {
        // Guesses sent in parallel all passed the first test, so it is made again on each side of the provider.
        requireUnblocked(signOn);
        String snapshot = tokens.snapshot();
        AuthenticationRequest request = signOn.request();
        Authenticated user = ask(
                turn,
                signOn,
                new AuthenticationRequest(
                        request.username(), request.password(), null, request.fields(), request.address()),
                false);
        requireUnblocked(signOn);
        if (!signOn.changePassword()) {
            return tokens.issue(signOn, user.withPasswordChanged(false), snapshot);
        }
        try {
            return tokens.issue(signOn, changePassword(turn, signOn, user.userIdentifier()), snapshot);
        } finally {
            freshness.settled().join();
        }
    }

    private Authenticated changePassword(Lanes.Turn<?> turn, SignOn signOn, String userIdentifier) {
        Authenticated user;
        try {
            user = ask(turn, signOn, signOn.request(), true);
        } catch (ProblemException e) {
            // A directory that failed to answer may still have made the change.
            if (e.problem().statusCode() == 503) {
                tokens.endAll(signOn, userIdentifier, false);
            }
            throw e;
        }
        if (user.passwordChanged()) {
            tokens.endAll(signOn, userIdentifier, true);
        }
        return user;
    }

    private Authenticated ask(
            Lanes.Turn<?> turn, SignOn signOn, AuthenticationRequest request, boolean enablePasswordChange) {
        AuthenticationResult result = provider.authenticate(turn, signOn.api(), request, enablePasswordChange);
        if (result instanceof Authenticated user) {
            return user;
        }
        if (result instanceof Invalid invalid) {
            requireUnblocked(signOn);
            throw Problem.badInput(invalid.field(), Text.printable(invalid.message(), MAX_MESSAGE))
                    .exception();
        }
        recordFailure(signOn);
        String message = ((Rejected) result).message();
        // Clients detect a failure by its message alone.
        throw Problem.signOnRefused(
                        Text.printable(message.isBlank() ? Rejected.WRONG_CREDENTIALS.message() : message, MAX_MESSAGE))
                .exception();
    }

    private void recordFailure(SignOn signOn) {
        Problem blocked = signOn.counted() ? null : throttle.strike(signOn.guesser());
        if (blocked != null) {
            throw blocked.exception();
        }
        boolean blocks = throttle.share(signOn.guesser());
        // People paste tokens and passwords into the name field, so only a known name is recorded.
        String name = signOn.request().username();
        audit.failure(
                signOn.actor(tokens.isKnownUser(signOn.api(), name) ? name : "(unknown user)"),
                signOn.action(),
                signOn.api().name().toString(),
                null);
        if (blocks) {
            freshness.settled().join();
        }
    }

    private void requireUnblocked(SignOn signOn) {
        Problem blocked = signOn.counted() ? null : throttle.refusal(signOn.guesser());
        if (blocked != null) {
            throw blocked.exception();
        }
    }

    private static String outcome(@Nullable Problem problem) {
        if (problem == null) {
            return "success";
        }
        return problem.statusCode() == 429 ? "throttled" : problem.statusCode() < 500 ? "refused" : "unavailable";
    }
}
