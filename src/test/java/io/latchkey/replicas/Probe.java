package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/** Keeps one credential in constant use on a replica, and remembers when each request began. */
final class Probe implements AutoCloseable {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private record Answer(long began, int status) {}

    private final HttpRequest request;
    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    /** The credential is an Authorization header, or a query that starts with a question mark. */
    Probe(Server replica, TestApi api, String credential) {
        request = check(replica, api, credential);
        long end = System.nanoTime() + Duration.ofMinutes(3).toNanos();
        new Thread(() -> {
                    while (!closed && System.nanoTime() - end < 0) {
                        answers.add(new Answer(System.nanoTime(), send(request)));
                        LockSupport.parkNanos(5_000_000);
                    }
                })
                .start();
    }

    static int status(Server replica, TestApi api, String credential) {
        return send(check(replica, api, credential));
    }

    /** Sends one more request without waiting, so that it is already queued when a paused replica wakes. */
    CompletableFuture<Integer> sendNow() {
        return CLIENT.sendAsync(request, HttpResponse.BodyHandlers.discarding()).thenApply(HttpResponse::statusCode);
    }

    /** The statuses of the requests that began after this {@link System#nanoTime()}. */
    List<Integer> since(long moment) {
        return answers.stream()
                .filter(answer -> answer.began() - moment > 0)
                .map(Answer::status)
                .toList();
    }

    void awaitSince(long moment, int status) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(Set.copyOf(since(moment))).contains(status));
    }

    @Override
    public void close() {
        closed = true;
    }

    private static HttpRequest check(Server replica, TestApi api, String credential) {
        boolean inUrl = credential.startsWith("?");
        HttpRequest.Builder builder = HttpRequest.newBuilder(
                        URI.create(replica.url() + "/auth/" + api.account() + "/" + api.name() + "/forward"))
                .timeout(PATIENCE)
                .header("X-Forwarded-Method", "GET")
                .header("X-Forwarded-Uri", inUrl ? "/orders" + credential : "/orders");
        return (inUrl ? builder : builder.header("Authorization", credential)).build();
    }

    private static int send(HttpRequest request) {
        try {
            return CLIENT.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
        } catch (IOException | InterruptedException e) {
            return -1;
        }
    }
}
