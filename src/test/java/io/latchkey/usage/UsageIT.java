package io.latchkey.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.admin.Calls;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import io.latchkey.testing.TestApi;
import io.latchkey.wire.Json;
import io.restassured.path.json.JsonPath;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** Usage and the access log, on packaged replicas. */
class UsageIT {
    private static final String FORWARD = "/auth/test/counted/forward";

    @Test
    void theTotalsAreTheRequestsSentOverTwoReplicasARollingRestartAndADatabaseRestart() throws Exception {
        try (Postgres postgres = Postgres.start()) {
            // The first two write only as they stop, so nothing but a clean stop can save their counts.
            ServerBuilder replica = Server.builder()
                    .database(postgres)
                    .env("LATCHKEY_DEMO", "false")
                    .env("LATCHKEY_USAGE_INTERVAL", "1h");
            List<Server> running = new ArrayList<>(List.of(replica.launch(), replica.launch()));
            try {
                running.forEach(Server::awaitReady);
                TestApi api = running.get(0).admin().createApi(Map.of("name", "counted"));
                var limited = api.createToken(Map.of(
                        "name",
                        "=1+1",
                        "userIdentifier",
                        "ada",
                        "roles",
                        List.of("Read only"),
                        "limits",
                        List.of(Map.of("name", "credits", "requests", 50, "per", "lifetime"))));
                var plain = api.createToken(Map.of("userIdentifier", "ada", "roles", List.of("Read only")));
                var disabled = api.createToken(Map.of("active", false));
                List<String> values = List.of(limited.value(), plain.value(), disabled.value(), "unknown");
                Map<String, LongAdder> sent = new ConcurrentHashMap<>();

                replica.env("LATCHKEY_USAGE_INTERVAL", "200ms");
                for (int i = 0; i < 2; i++) {
                    Server next = replica.launch();
                    running.add(next);
                    send(running.subList(0, 2), values, sent);
                    running.remove(0).stop();
                    next.awaitReady();
                }
                // A lock makes the writes fail half way, with counts in hand.
                try (Connection lock = running.get(0).sql()) {
                    lock.setAutoCommit(false);
                    lock.createStatement().execute("lock table usage_api");
                    send(running, values, sent);
                    postgres.restart();
                }
                running.forEach(Server::awaitReady);
                send(running, values, sent);

                Calls admin = Calls.asAdministrator(running.get(0));
                String usage = api.adminPath() + "/usage";
                Awaitility.await()
                        .atMost(Duration.ofSeconds(30))
                        .untilAsserted(() ->
                                assertThat(total(admin, usage + "?step=minute")).isEqualTo(expected(sent, values)));
                admin.delete(api.adminPath() + "/tokens/" + disabled.id());

                assertThat(expected(sent, values).values()).allMatch(count -> count > 0);
                assertThat(total(admin, usage + "?step=day")).isEqualTo(expected(sent, values));
                assertThat(total(admin, usage + "?token=" + limited.id()))
                        .isEqualTo(expected(sent, values.subList(0, 1)));
                assertThat(total(admin, usage + "?user=ada")).isEqualTo(expected(sent, values.subList(0, 2)));
                assertThat(total(admin, usage + "?token=" + disabled.id()))
                        .isEqualTo(expected(sent, values.subList(2, 3)));
                assertThat(admin.get(usage + "/top").getList("items"))
                        .as("an unknown token has no row")
                        .hasSize(3);
                assertThat(admin.request()
                                .accept("text/csv")
                                .get(usage + "/top")
                                .asString())
                        .startsWith("token,name,user,allowed,limited,refused\r\n")
                        .contains(limited.id() + ",\"'=1+1\",\"ada\",50,");
                assertThat(running.get(1)
                                .request()
                                .header("X-API-Key", plain.value())
                                .get(api.rest() + "/@usage")
                                .jsonPath()
                                .getLong("total.limited"))
                        .isEqualTo(expected(sent, values).get("limited"));
                Calls.expectFault(400, "step", admin.request().get(usage + "?step=minute&user=ada"));
            } finally {
                running.forEach(Server::close);
            }
        }
    }

    @Test
    void theAccessLogHasALineForEachRefusalAndAStuckReaderHoldsUpNoCheck() throws Exception {
        Path pipe = Scratch.directory("log").resolve("pipe");
        Programs.run("mkfifo", pipe.toString()).successfulOutput();
        ServerBuilder builder = Server.builder().env("LATCHKEY_DEMO", "false").env("LATCHKEY_ACCESS_LOG", "refused");
        try (Server server = builder.command(Stream.concat(
                                        Stream.of("sh", "-c", "exec \"$@\" 1<>\"$0\"", pipe.toString()),
                                        builder.packagedProduct().stream())
                                .toList())
                        .start();
                BufferedReader log = Files.newBufferedReader(pipe)) {
            TestApi api = server.admin().createApi(Map.of("name", "counted"));
            var token = api.createToken(Map.of("userIdentifier", "zo\"ë", "roles", List.of("Read only")));
            check(server, token.value(), "GET", "/allowed");
            check(server, token.value(), "DELETE", "/orders/\"7\"?secret=1");
            check(server, token.value(), "GET", "/a/../b?secret=1");

            List<JsonNode> lines = log.lines()
                    .filter(line -> line.startsWith("{"))
                    .limit(2)
                    .map(Json::read)
                    .toList();
            assertThat(((ObjectNode) lines.get(0)).without("time").toString())
                    .isEqualTo(("{`api`:`test/counted`,`tokenId`:" + token.id()
                                    + ",`holder`:`zo\\`ë`,`method`:`DELETE`,`path`:`/orders/\\`7\\``,"
                                    + "`address`:`192.0.2.9`,`outcome`:`refused`,`errorCode`:4031,`traceId`:`4bf92f3577b34da6a3ce929d0e0e4736`}")
                            .replace('`', '"'));
            assertThat(List.of("api", "path", "errorCode"))
                    .map(field -> lines.get(1).path(field).asText())
                    .containsExactly("test/counted", "/a/../b", "4001");

            // Nobody reads any more, so the pipe fills, and then the queue.
            String question =
                    "GET " + FORWARD + " HTTP/1.1\r\nHost: a\r\nX-Forwarded-Method: GET\r\nX-Forwarded-Uri: /a\r\n\r\n";
            try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
                socket.setSoTimeout(30_000);
                var replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
                for (int batch = 0; batch < 100; batch++) {
                    socket.getOutputStream().write(question.repeat(100).getBytes(UTF_8));
                    assertThat(replies.lines()
                                    .filter(line -> line.startsWith("HTTP/1.1"))
                                    .limit(100))
                            .hasSize(100)
                            .allMatch(line -> line.contains("401"));
                }
            }
            assertThat(server.metric("latchkey_access_log_dropped_total")).isPositive();
            assertThat(check(server, token.value(), "GET", "/allowed")).isEqualTo(200);
            server.kill();
        }
    }

    /** Notes each answer under its token and outcome. A 503 is nobody's usage. */
    private static void send(List<Server> replicas, List<String> values, Map<String, LongAdder> sent) {
        Protocol.inParallel(values.size(), thread -> {
            for (int i = 0; i < 30; i++) {
                int status = check(replicas.get(i % 2), values.get(thread), "GET", "/orders");
                String outcome = status == 200
                        ? "allowed"
                        : status == 429 ? "limited" : status < 500 ? "refused" : "unavailable";
                sent.computeIfAbsent(values.get(thread) + " " + outcome, key -> new LongAdder())
                        .increment();
            }
            return true;
        });
    }

    private static int check(Server server, String token, String method, String uri) {
        return server.request()
                .headers(
                        "X-API-Key",
                        token,
                        "X-Forwarded-Method",
                        method,
                        "X-Forwarded-Uri",
                        uri,
                        "X-Forwarded-For",
                        "192.0.2.9")
                .header("traceparent", "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01")
                .get(FORWARD)
                .statusCode();
    }

    private static Map<String, Long> expected(Map<String, LongAdder> sent, List<String> values) {
        return byOutcome(outcome -> values.stream()
                .mapToLong(value -> sent.getOrDefault(value + " " + outcome, new LongAdder())
                        .sum())
                .sum());
    }

    private static Map<String, Long> total(Calls admin, String path) {
        JsonPath usage = admin.get(path);
        return byOutcome(outcome -> usage.getLong("total." + outcome));
    }

    private static Map<String, Long> byOutcome(Function<String, Long> count) {
        return Stream.of("allowed", "limited", "refused").collect(Collectors.toMap(Function.identity(), count));
    }
}
