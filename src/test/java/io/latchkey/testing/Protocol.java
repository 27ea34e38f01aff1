package io.latchkey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The token protocol of one API, as a client at an address of its own speaks it. */
public final class Protocol {
    private static final AtomicInteger CLIENTS = new AtomicInteger();

    private final Server server;
    private final String rest;
    private final String address;

    public Protocol(Server server, String rest) {
        this(server, rest, "2001:db8:c0de:" + Integer.toHexString(CLIENTS.incrementAndGet()) + "::1");
    }

    public Protocol(Server server, String rest, String address) {
        this.server = server;
        this.rest = rest;
        this.address = address;
    }

    public static String basic(String name, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8));
    }

    /** Asserts the error format, the code, and the challenge of a 401. */
    public static void assertProblem(Response reply, int code, String message) {
        assertThat(reply.statusCode()).as(reply.asString()).isEqualTo(code / 10);
        assertThat(reply.<Integer>path("statusCode")).isEqualTo(code / 10);
        assertThat(reply.<Integer>path("errorCode")).as(reply.asString()).isEqualTo(code);
        assertThat(reply.<String>path("errorMessage")).contains(message);
        String challenge = reply.header("WWW-Authenticate");
        assertThat(challenge != null && !challenge.contains("insufficient_scope"))
                .isEqualTo(reply.statusCode() == 401);
    }

    /** Runs the job for each of 0 to count - 1, all at once. */
    public static <T> List<T> inParallel(int count, IntFunction<T> job) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            List<CompletableFuture<T>> jobs = IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> job.apply(i), threads))
                    .toList();
            return jobs.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdown();
        }
    }

    public RequestSpecification request() {
        return server.request().basePath(rest).header("X-Forwarded-For", address);
    }

    public Response authenticate(Map<String, ?> body) {
        return request().contentType("application/json").body(body).post("/@authentication");
    }

    public Response signOn(String name, String password) {
        return authenticate(Map.of("username", name, "password", password));
    }

    public Response changePassword(String name, String password, String newPassword) {
        return request()
                .contentType("application/json")
                .body(Map.of("username", name, "password", password, "new_password", newPassword))
                .post("/@authentication?enablePasswordChange!=true");
    }

    public Response disable(String token) {
        return authenticate(Map.of("apikey", token, "disable", true));
    }

    public Response whoami(String authorization) {
        return request().header("Authorization", authorization).get("/@whoami");
    }
}
