package io.latchkey.signon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.problem.OutageLog;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.provider.Providers;
import io.latchkey.provider.ScriptedAuthenticator;
import io.latchkey.provider.ScriptedAuthenticator.Verdict;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.LoginForm;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Calls a provider without trusting it: whatever is thrown, late or senseless becomes a 503. */
@Singleton
class ProviderCalls {

    private static final int MAX_DETAILS = 64 * 1024;
    private static final int MAX_REASON = 500;

    private final Providers providers;
    private final MeterRegistry metrics;
    private final Clock clock;
    private final Duration limit;

    ProviderCalls(
            Providers providers,
            MeterRegistry metrics,
            Clock clock,
            @ConfigProperty(name = "latchkey.provider-timeout", defaultValue = "10s") Duration limit) {
        this.providers = providers;
        this.metrics = metrics;
        this.clock = clock;
        this.limit = limit;
    }

    void checkSettings(@Observes StartupEvent event) {
        // A sign-on must end before the change feed forgets a password change that raced it.
        if (limit.toMillis() < 1 || limit.compareTo(Duration.ofMinutes(2)) > 0) {
            throw new IllegalArgumentException("LATCHKEY_PROVIDER_TIMEOUT must be between 1ms and 2m");
        }
    }

    /**
     * Never returns {@link Unavailable}: that is thrown as a 503.
     *
     * @param countFailure run before a 503 that a wrong password could have caused
     */
    AuthenticationResult authenticate(
            SignOnPool.Job<?> job,
            ApiFacts api,
            AuthenticationRequest request,
            boolean enablePasswordChange,
            Runnable countFailure) {
        Instant began = clock.instant();
        Timer.Sample sample = Timer.start(metrics);
        AuthenticationResult result;
        boolean mayBeWrongPassword = false;
        try {
            Verdict verdict = job.within(limit, () -> ask(providers.authenticator(api), request, enablePasswordChange));
            result = checked(verdict.result(), began);
            mayBeWrongPassword = verdict.mayBeWrongPassword();
        } catch (Exception | Error e) {
            result = new Unavailable(e.toString());
        }
        String outcome = result.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        sample.stop(metrics.timer("latchkey.provider.calls", "provider", api.providerType(), "outcome", outcome));
        if (result instanceof Unavailable unavailable) {
            ProblemException failure = failed(api, masked(unavailable.reason(), request));
            if (mayBeWrongPassword) {
                countFailure.run();
            }
            throw failure;
        }
        return result;
    }

    LoginForm loginForm(SignOnPool.Job<?> job, ApiFacts api) {
        try {
            return requireNonNull(
                    job.within(limit, () -> providers.authenticator(api).loginForm()));
        } catch (Exception | Error e) {
            throw failed(api, e.toString());
        }
    }

    /** What a provider says of a user beside the identity, which goes back to that user. */
    static ObjectNode details(Authenticated user) {
        ObjectNode details = Json.object().put("email", user.email());
        details.set("userInfo", Json.tree(user.userInfo()));
        details.set("lastLogin", Json.tree(user.lastLogin()));
        return details;
    }

    private static Verdict ask(
            Authenticator authenticator, AuthenticationRequest request, boolean enablePasswordChange) {
        return authenticator instanceof ScriptedAuthenticator script
                ? script.judge(request, enablePasswordChange)
                : new Verdict(authenticator.authenticate(request, enablePasswordChange), false);
    }

    private static AuthenticationResult checked(@Nullable AuthenticationResult result, Instant began) {
        if (!(result instanceof Authenticated user)) {
            return result == null ? new Unavailable("it returned null") : result;
        }
        String identifier = user.userIdentifier();
        if (identifier.isBlank() || !Text.printable(identifier, Text.MAX_NAME).equals(identifier)) {
            return new Unavailable("userIdentifier must be 1 to 256 characters on one line");
        }
        if (user.expiration() != null && user.expiration().isBefore(began.truncatedTo(ChronoUnit.MILLIS))) {
            return new Unavailable("the expiration is in the past");
        }
        String details = details(user).toString();
        if (details.length() > MAX_DETAILS || !Text.isStorable(details)) {
            return new Unavailable("email, userInfo and lastLogin must be valid text of at most 64 KB");
        }
        Globals.check("globals", user.globals());
        return user;
    }

    // A provider's message may repeat what it was given. Any posted field may be a secret.
    private static String masked(String reason, AuthenticationRequest request) {
        List<String> secrets = new ArrayList<>(List.of(request.password().reveal()));
        if (request.newPassword() != null) {
            secrets.add(request.newPassword().reveal());
        }
        request.fields().values().forEach(value -> secrets.add(value instanceof String text ? text : ""));
        return Text.masked(
                reason,
                secrets.stream()
                        .flatMap(secret ->
                                Stream.of(secret, PercentCoding.encode(secret), URLEncoder.encode(secret, UTF_8))),
                MAX_REASON);
    }

    private static ProblemException failed(ApiFacts api, String reason) {
        String line = "The " + api.providerType() + " provider of " + api.name() + " failed: "
                + Text.printable(reason, MAX_REASON);
        OutageLog.warn(line, line);
        return Problem.unavailable("the authentication provider could not answer")
                .exception();
    }
}
