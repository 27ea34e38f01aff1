package io.latchkey.signon;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiFacts;
import io.latchkey.database.Freshness;
import io.latchkey.issuing.Checkpoint;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.issuing.TokenIssuer;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.issuing.VerifiedIdentity;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Invalid;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.LoginForm;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a sign-on with a password: the throttle, the provider, perhaps a password change, and then the issuer.
 * Each future fails with a {@link ProblemException} unless a token was issued.
 */
@Singleton
public class PasswordSignOn {
    private static final int MAX_MESSAGE = 1000;

    /** A token, and whether the provider changed the password as it was asked to. */
    public record AfterChange(IssuedToken token, boolean passwordChanged) {}

    private final SignOnPool pool;
    private final FailedSignOns failures;
    private final ProviderCalls provider;
    private final TokenIssuer issuer;
    private final Freshness freshness;
    private final SignOnMetrics metrics;

    PasswordSignOn(
            SignOnPool pool,
            FailedSignOns failures,
            ProviderCalls provider,
            TokenIssuer issuer,
            Freshness freshness,
            SignOnMetrics metrics) {
        this.pool = pool;
        this.failures = failures;
        this.provider = provider;
        this.issuer = issuer;
        this.freshness = freshness;
        this.metrics = metrics;
    }

    public CompletableFuture<IssuedToken> signOn(ApiFacts api, AuthenticationRequest request, InetAddress address) {
        return signOn(attempt(api, request, address));
    }

    /** OAuth's client credentials, in their one or two {@code readings}. */
    public CompletableFuture<IssuedToken> signOnClient(
            ApiFacts api, List<NameAndPassword> readings, @Nullable List<String> scope, InetAddress address) {
        var wanted = new TokenRequest(
                api,
                TokenEntity.SIGN_ON,
                "sign-on.client",
                Cidr.format(address),
                TokenEntity.CLIENT_CREDENTIALS,
                scope);
        return signOn(PasswordAttempt.of(wanted, readings, address, false));
    }

    public CompletableFuture<AfterChange> changePassword(
            ApiFacts api, AuthenticationRequest request, InetAddress address) {
        PasswordAttempt attempt = attempt(api, request, address);
        return submit(attempt, job -> {
            Checkpoint since = checkpoint(attempt);
            Authenticated user = verify(job, attempt, request.password());
            try {
                return change(job, attempt, user.userIdentifier(), since);
            } finally {
                freshness.settled().join();
            }
        });
    }

    public CompletableFuture<LoginForm> loginForm(ApiFacts api) {
        return pool.submit(api.id(), job -> provider.loginForm(job, api));
    }

    CompletableFuture<IssuedToken> signOn(PasswordAttempt attempt) {
        return submit(attempt, job -> signOn(job, attempt, attempt.request().password()));
    }

    private <T> CompletableFuture<T> submit(PasswordAttempt attempt, Function<SignOnPool.Job<T>, T> work) {
        return metrics.count(completedFuture(attempt)
                .thenAccept(failures::requireUnblocked)
                .thenCompose(unblocked -> pool.submit(attempt.api().id(), work)));
    }

    private IssuedToken signOn(SignOnPool.Job<?> job, PasswordAttempt attempt, Secret password) {
        Checkpoint since = checkpoint(attempt);
        return issue(attempt, verify(job, attempt, password), since);
    }

    private AfterChange change(
            SignOnPool.Job<?> job, PasswordAttempt attempt, String userIdentifier, Checkpoint since) {
        Authenticated user;
        try {
            user = ask(job, attempt, attempt.request(), true);
        } catch (ProblemException e) {
            // A directory that failed to answer may still have made the change.
            if (e.problem().statusCode() == 503) {
                issuer.endAll(
                        attempt.auditedAs("token.disable-all"),
                        userIdentifier,
                        "the provider failed during a password change",
                        since);
            }
            throw e;
        }
        if (!user.passwordChanged()) {
            return new AfterChange(issue(attempt, user, since), false);
        }
        Checkpoint sinceOwnChange = issuer.endAll(attempt.auditedAs("password.change"), userIdentifier, null, since);
        // The database stops every sign-on that is under way when a built-in user's password changes, this one too.
        IssuedToken token = attempt.api().hasBuiltInProvider()
                ? signOn(job, attempt, requireNonNull(attempt.request().newPassword()))
                : issue(attempt, user, sinceOwnChange);
        return new AfterChange(token, true);
    }

    // Guesses sent in parallel all pass the throttle when they arrive, so it is asked again before and after the
    // provider.
    private Checkpoint checkpoint(PasswordAttempt attempt) {
        failures.requireUnblocked(attempt);
        return issuer.checkpoint();
    }

    private Authenticated verify(SignOnPool.Job<?> job, PasswordAttempt attempt, Secret password) {
        Authenticated user = ask(job, attempt, attempt.with(password), false);
        failures.requireUnblocked(attempt);
        return user;
    }

    private Authenticated ask(
            SignOnPool.Job<?> job,
            PasswordAttempt attempt,
            AuthenticationRequest request,
            boolean enablePasswordChange) {
        AuthenticationResult result = provider.authenticate(job, attempt.api(), request, enablePasswordChange, () -> {
            // In the second call of a change, the password has proved right. BasicTokens shares what it has counted.
            if (!enablePasswordChange && !attempt.counted()) {
                failures.record(attempt);
            }
        });
        if (result instanceof Authenticated user) {
            return user;
        }
        AuthenticationRequest other = attempt.otherReading();
        if (other != null) {
            return ask(job, attempt.readAs(other), other, false);
        }
        if (result instanceof Invalid invalid) {
            failures.requireUnblocked(attempt);
            throw Problem.badInput(invalid.field(), Text.printable(invalid.message(), MAX_MESSAGE))
                    .exception();
        }
        failures.record(attempt);
        String message = ((Rejected) result).message();
        // Clients detect a failure by its message alone.
        throw Problem.signOnRefused(
                        Text.printable(message.isBlank() ? Rejected.WRONG_CREDENTIALS.message() : message, MAX_MESSAGE))
                .exception();
    }

    private IssuedToken issue(PasswordAttempt attempt, Authenticated user, Checkpoint since) {
        var identity = new VerifiedIdentity(
                user.userIdentifier(),
                attempt.api().hasBuiltInProvider(),
                user.roleNames(),
                user.globals(),
                user.expiration(),
                ProviderCalls.details(user));
        return issuer.issue(attempt.wanted(), identity, since);
    }

    private static PasswordAttempt attempt(ApiFacts api, AuthenticationRequest request, InetAddress address) {
        return new PasswordAttempt(
                new TokenRequest(api, TokenEntity.SIGN_ON, "sign-on", request.address()),
                request,
                null,
                ThrottleKeys.of(api.id(), request.username(), address),
                false);
    }
}
