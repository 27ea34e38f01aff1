package io.latchkey.provider.javascript;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.latchkey.wire.BoundedBody;
import io.latchkey.wire.Text;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Makes the HTTP calls of one run of a script. */
final class ScriptHttp {
    private static final int MAX_REDIRECTS = 5;
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    // Not 500: some servers answer a wrong password with it, and such guesses must count towards the throttle.
    private static final Set<Integer> OUTAGES = Set.of(502, 503, 504);

    private final HttpClient client;
    private final AllowedHosts hosts;
    private final Budget budget;
    private @Nullable String outage;

    ScriptHttp(HttpClient client, AllowedHosts hosts, Budget budget) {
        this.client = client;
        this.hosts = hosts;
        this.budget = budget;
    }

    /** It follows no redirect itself, because each target has to be checked. */
    static HttpClient newClient() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(CONNECT_TIMEOUT)
                .build();
    }

    /** Why the latest call got no real answer; null if it did, or if there was none. */
    @Nullable
    String outage() {
        return outage;
    }

    /** Returns the body whatever the status. */
    String send(HttpCall call) throws IOException {
        // A header that a caller's input has spoilt is the script's to refuse, and no outage.
        HttpRequest request = call.toRequest();
        try {
            HttpResponse<byte[]> reply = follow(call, request);
            outage = OUTAGES.contains(reply.statusCode()) ? call + " answered " + reply.statusCode() : null;
            return Text.decode(reply.body());
        } catch (IOException e) {
            outage = e.getMessage();
            throw e;
        }
    }

    private HttpResponse<byte[]> follow(HttpCall first, HttpRequest request) throws IOException {
        HttpCall call = first;
        HttpResponse<byte[]> reply = exchange(call, request);
        for (int redirects = 0; ; redirects++) {
            Optional<String> location = reply.headers().firstValue("Location");
            if (!REDIRECTS.contains(reply.statusCode()) || location.isEmpty()) {
                return reply;
            }
            if (redirects == MAX_REDIRECTS) {
                throw new IOException(first + " redirected more than " + MAX_REDIRECTS + " times");
            }
            URI target = Urls.resolve(call.uri(), location.get());
            if (Urls.isHttps(call.uri()) && !Urls.isHttps(target)) {
                throw new IOException(call + " redirected from HTTPS to HTTP");
            }
            call = call.redirect(reply.statusCode(), target);
            reply = exchange(call, call.toRequest());
        }
    }

    private HttpResponse<byte[]> exchange(HttpCall call, HttpRequest request) throws IOException {
        if (!hosts.allows(call.uri())) {
            throw new IOException(Urls.origin(call.uri()) + " is not in the provider's allowedHosts");
        }
        budget.check();
        budget.pause();
        // A request's own time-out ends with the headers, so a slow body is timed here.
        CompletableFuture<HttpResponse<byte[]>> reply = client.sendAsync(request, info -> new BoundedBody());
        try {
            return reply.get(budget.remaining().toNanos(), NANOSECONDS);
        } catch (ExecutionException e) {
            throw new IOException(call + " failed: " + e.getCause(), e);
        } catch (TimeoutException e) {
            throw new Budget.Exceeded("the script ran out of time waiting for " + call);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Budget.Exceeded("the script was interrupted waiting for " + call);
        } finally {
            reply.cancel(true);
        }
    }
}
