package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Plays the kubelet for the trial overlay, with that overlay's variables, probes and timings. */
class RollingRestartIT {
    private static final String DEMO = "/rest/default/demo/v1";
    private static final String SIGN_ON = "{\"username\": \"demo\", \"password\": \"Password\"}";

    private final List<Server> started = new ArrayList<>();
    private Manifests manifests;
    private ServerBuilder template;

    @BeforeEach
    void readPodTemplate() throws IOException {
        manifests = Manifests.render("trial");
        Postgres postgres = Postgres.shared();
        template = Server.builder()
                .env("LATCHKEY_DEMO", null)
                .env("LATCHKEY_TRUSTED_PROXIES", null)
                .env("LATCHKEY_ADMIN_PASSWORD", null);
        Map<String, String> environment = manifests.environment(Map.of(
                "latchkey-admin/password", Server.ADMIN_PASSWORD,
                "latchkey-db-app/username", postgres.user(),
                "latchkey-db-app/password", postgres.password()));
        environment.forEach(template::env);
        template.env(
                "LATCHKEY_DEFINITIONS",
                manifests.mount(environment.get("LATCHKEY_DEFINITIONS")).toString());
        // Only addresses differ from the manifest: there is no cluster DNS here, and pods share one host.
        template.database(postgres.newDatabase().replaceFirst("\\?.*", ""));
        if (Server.isNative()) {
            manifests.container().get("args").forEach(argument -> template.jvmOption(argument.asText()));
        }
    }

    @AfterEach
    void killAll() {
        started.forEach(Server::kill);
    }

    @Test
    void noRequestFails() throws IOException {
        var serving = new ArrayList<Server>();
        for (int i = 0; i < manifests.fewestReplicas(); i++) {
            serving.add(launch());
        }
        serving.forEach(this::awaitProbes);
        List<Server> old = List.copyOf(serving);
        assertThat(old).hasSizeGreaterThanOrEqualTo(2);
        old.get(0)
                .admin()
                .request()
                .get("/apis/default/orders/roles/Partner")
                .then()
                .statusCode(200);

        try (var balancer = new LoadBalancer()) {
            balancer.route(serving);
            var load = new Load(balancer.port(), requests(old.get(0)));
            try (load) {
                for (Server leaving : old) {
                    Server fresh = awaitProbes(launch());
                    serving.add(fresh);
                    balancer.route(serving);
                    awaitTraffic(load, fresh);

                    // The worst order: the signal comes first, and the route goes only when the probe has failed.
                    leaving.terminate();
                    await().until(() ->
                            leaving.probe(probe("readiness").at("/httpGet/path").asText()) == 503);
                    awaitTraffic(load, leaving);
                    serving.remove(leaving);
                    balancer.route(serving);
                }
                old.forEach(Server::awaitExit);
                serving.forEach(replica -> awaitTraffic(load, replica));
            }
            System.out.println("Rolling restart: " + load.sent() + " requests");
            assertThat(load.failures()).isEmpty();
        }
        assertThat(old).allSatisfy(replica -> assertThat(replica.log()).doesNotContain("ERROR", "timed out"));
    }

    @Test
    void aRequestUnderWayOutlastsSigterm() throws IOException {
        template.env("QUARKUS_SHUTDOWN_DELAY", "0s");
        Server server = awaitProbes(launch());
        String request = post(SIGN_ON);
        int split = request.length() - 5;

        try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.substring(0, split).getBytes(StandardCharsets.UTF_8));
            server.request().get(DEMO + "/@heartbeat").then().statusCode(200);
            server.terminate();
            await().until(() -> server.log().contains("Waiting for HTTP requests to complete"));
            socket.getOutputStream().write(request.substring(split).getBytes(StandardCharsets.UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 200")
                    .contains("\"apikey\"");
        }
        server.awaitExit();
    }

    private Server launch() {
        Server server = template.launch();
        started.add(server);
        return server;
    }

    private Server awaitProbes(Server server) {
        for (String kind : List.of("startup", "readiness", "liveness")) {
            JsonNode probe = probe(kind);
            assertThat(probe.at("/httpGet/port").asText()).isEqualTo("management");
            await(kind + " probe")
                    .atMost(Duration.ofMinutes(2))
                    .until(() -> server.probe(probe.at("/httpGet/path").asText()) == 200);
        }
        return server;
    }

    private JsonNode probe(String kind) {
        return manifests.container().get(kind + "Probe");
    }

    private static void awaitTraffic(Load load, Server replica) {
        int before = load.answersFrom(replica.port());
        await().atMost(Duration.ofSeconds(30)).until(() -> load.answersFrom(replica.port()) > before + 20);
    }

    /** Token checks, HTTP Basic, and a POST, which no proxy may repeat. */
    private static List<String> requests(Server replica) {
        String token = replica.request()
                .body(SIGN_ON)
                .post(DEMO + "/@authentication")
                .then()
                .statusCode(200)
                .extract()
                .path("apikey");
        String get = "GET " + DEMO + "/demo:customer HTTP/1.1\r\nHost: localhost\r\nAuthorization: %s\r\n\r\n";
        return List.of(
                get.formatted("Bearer " + token),
                get.formatted("CALiveAPICreator " + token + ":1"),
                get.formatted("Basic Z3Vlc3Q6UGFzc3dvcmQ="),
                post("{\"apikey\": \"" + token + "\"}"));
    }

    private static String post(String body) {
        return "POST " + DEMO + "/@authentication HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
                + "Content-Type: application/json\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
    }
}
