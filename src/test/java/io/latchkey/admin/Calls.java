package io.latchkey.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Management calls with one credential. In the JSON given to it, a backtick stands for a double quote. */
public record Calls(Server server, String token) {
    public static final String ADMIN_API = "/apis/abl/admin";

    public static Calls asAdministrator(Server server) {
        return new Calls(server, server.admin().token());
    }

    public RequestSpecification request() {
        return server.request()
                .basePath("/admin/v1")
                .header("Authorization", "Bearer " + token)
                .contentType("application/json; charset=UTF-8");
    }

    public Response send(String method, String path, String json) {
        return request().body(json.replace('`', '"')).request(method, path);
    }

    public JsonPath get(String path) {
        return expect(200, request().get(path));
    }

    public JsonPath create(String path, String json) {
        return expect(201, send("POST", path, json));
    }

    public JsonPath post(String path, String json) {
        return expect(200, send("POST", path, json));
    }

    public JsonPath patch(String path, String json) {
        return expect(200, send("PATCH", path, json));
    }

    public void delete(String path) {
        expect(204, request().delete(path));
    }

    public Response whoami(TestApi api, String value) {
        return server.request().header("X-API-Key", value).get(api.rest() + "/@whoami");
    }

    public static JsonPath expect(int status, Response reply) {
        assertThat(reply.statusCode()).as(reply.asString()).isEqualTo(status);
        return reply.jsonPath();
    }

    public static void expectFault(int status, String field, Response reply) {
        assertThat(expect(status, reply).getString("field"))
                .as(reply.asString())
                .isEqualTo(field);
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Runs the calls at the same moment, each on a thread of its own. */
    public static <T> List<T> together(List<Supplier<T>> calls) {
        var start = new CyclicBarrier(calls.size());
        ExecutorService threads = Executors.newFixedThreadPool(calls.size());
        try {
            List<Future<T>> running = calls.stream()
                    .map(call -> threads.submit(() -> {
                        start.await();
                        return call.get();
                    }))
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> result : running) {
                results.add(result.get());
            }
            return results;
        } catch (InterruptedException | ExecutionException e) {
            throw new AssertionError(e);
        } finally {
            threads.shutdownNow();
        }
    }
}
