package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RequestTable.CLIENT;
import static io.latchkey.gateway.RequestTable.ORIGIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.gateway.RequestTable.Row;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The same requests through the proxy and real nginx, Caddy, HAProxy and Traefik, to one recording back end. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DoorsIT {
    enum Door {
        PROXY,
        NGINX,
        CADDY,
        HAPROXY,
        TRAEFIK
    }

    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin()
            .createApi(Map.of(
                    "upstream",
                    backend.url() + "/api",
                    "gatewayPrefix",
                    "/api",
                    "urlTokenEnabled",
                    true,
                    "corsOrigins",
                    List.of(ORIGIN),
                    "realm",
                    "Orders"));
    private final RequestTable table = new RequestTable(api);
    private final Map<Door, ExampleGateway> gateways = new HashMap<>();

    DoorsIT() {
        backend.on("/api/public/socket", request -> request.toWebSocket());
    }

    @AfterAll
    void stop() {
        gateways.values().forEach(ExampleGateway::close);
        backend.close();
    }

    @TestFactory
    Stream<DynamicTest> everyDoorGivesTheSameVerdict() {
        return Stream.of(Door.values())
                .flatMap(door -> table.rows().stream()
                        // Traefik's preflight has a test of its own.
                        .filter(row -> door != Door.TRAEFIK || row.status() != 204)
                        .map(row -> dynamicTest(door + " " + row, () -> verify(door, row))));
    }

    private void verify(Door door, Row row) throws IOException {
        String title = door + " " + row;
        backend.take();

        Reply reply =
                call(door, CLIENT, row.method(), row.resource(), row.headers().toArray(String[]::new));

        int status = door == Door.TRAEFIK ? TraefikDifferences.status(row) : row.status();
        assertThat(reply.status()).as("%s gave %s", title, reply.body()).isEqualTo(status);
        List<Backend.Seen> seen = backend.take();
        if (status > 200) {
            assertThat(seen).as(title).isEmpty();
            return;
        }
        assertThat(seen).as(title).hasSize(1);
        Backend.Seen request = seen.get(0);
        assertThat(request.method()).as(title).isEqualTo(row.method());
        String resource = door == Door.PROXY ? row.resource().replaceAll("&auth=.*", "") : row.resource();
        assertThat(request.target()).as(title).isEqualTo(target(door, resource));
        assertThat(request.headers().getAll("X-Auth-User")).as(title).containsExactly("ann");
        for (String name : List.of("X-Auth-Roles", "X-Auth-Token-Id", "X-Auth-Globals")) {
            assertThat(request.headers().getAll(name))
                    .as(title)
                    .singleElement()
                    .asString()
                    .isNotEmpty();
        }
        assertThat(request.headers().getAll("X-Forwarded-For")).as(title).containsExactly(CLIENT);
        assertThat(request.headers().contains("Upgrade")).as(title).isEqualTo(row.status() == 101);
        assertThat(request.headers().toString())
                .as(title)
                .doesNotContainIgnoringCase("forged", "authorization", "x-api-key", "x_http");
    }

    @ParameterizedTest
    @EnumSource
    void theIdentityArrivesEncoded(Door door) throws IOException {
        String role = "Ventes, été " + door;
        api.createRole(role, "**", "read");
        var globals = Map.of("région", "\"日本\"\n", "long", "é".repeat(1500));
        TestApi.Token token = api.createToken(
                Map.of("userIdentifier", "Zoë Ng@x", "roles", List.of(role, "Read only"), "globals", globals));

        assertThat(call(door, CLIENT, "GET", "/a", bearer(token.value())).status())
                .isEqualTo(200);

        var headers = backend.last().headers();
        assertThat(headers.get("X-Auth-User")).isEqualTo("Zo%C3%AB%20Ng%40x");
        assertThat(headers.get("X-Auth-Roles").split(",", -1))
                .containsExactlyInAnyOrder("Read%20only", "Ventes%2C%20%C3%A9t%C3%A9%20" + door);
        assertThat(headers.get("X-Auth-Token-Id")).isEqualTo(Long.toString(token.id()));
        assertThat(headers.get("X-Auth-Globals")).matches("[ -~]+");
        assertThat(JsonPath.from(headers.get("X-Auth-Globals")).getMap("")).isEqualTo(globals);
    }

    @ParameterizedTest
    @EnumSource
    void aRefusalKeepsItsBodyAndHeaders(Door door) throws IOException {
        Reply unknown = call(door, CLIENT, "GET", "/public/a.html", bearer("unknown"), "Origin: " + ORIGIN);
        assertThat(unknown.errorCode()).isEqualTo(4012);
        assertThat(unknown.header("Content-Type")).startsWith("application/json");
        assertThat(unknown.header("WWW-Authenticate"))
                .matches("Bearer error=\"invalid_token\"(, resource_metadata=\"[^\"]+\")?, Basic realm=\"Orders\".*");
        assertThat(unknown.headers().getAll("Access-Control-Allow-Origin")).containsExactly(ORIGIN);
        assertThat(call(door, CLIENT, "GET", "/public/%2e/a", bearer("unknown")).errorCode())
                .isEqualTo(4001);
    }

    @ParameterizedTest
    @EnumSource
    void theThrottleIsByTheClientsOwnAddress(Door door) throws IOException {
        String guesser = "127.0.5." + (List.of(Door.values()).indexOf(door) + 1);
        Reply reply = call(door, guesser, "GET", "/public/a", RawHttp.basic("ann", "guess"));
        for (int i = 0; i < 12 && reply.status() == 401; i++) {
            reply = call(door, guesser, "GET", "/public/a", RawHttp.basic("ann", "guess " + i));
        }

        assertThat(reply.status()).isEqualTo(429);
        assertThat(reply.errorCode()).isEqualTo(4291);
        assertThat(reply.header("Retry-After")).matches("[1-9][0-9]*");
        assertThat(call(door, CLIENT, "GET", "/public/a", RawHttp.basic("ann", "ann's password"))
                        .status())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @EnumSource
    void aPageOfAListedOriginSignsOnAndPostsABody(Door door) throws IOException {
        api.createUser("poster-" + door, "the password", "Full access");
        Reply signOn = post(
                door,
                "/@authentication",
                "{\"username\": \"poster-" + door + "\", \"password\": \"the password\"}",
                "Accept: */*");
        String body = "x".repeat(200_000);
        Reply echo =
                post(door, "/orders", body, bearer(JsonPath.from(signOn.body()).getString("apikey")));

        assertThat(echo.body()).isEqualTo(body);
        for (Reply reply : door == Door.TRAEFIK ? List.of(signOn) : List.of(signOn, echo)) {
            assertThat(reply.headers().getAll("Access-Control-Allow-Origin")).containsExactly(ORIGIN);
            assertThat(reply.headers().getAll("Vary")).contains("Origin");
        }
        String[] elsewhere = {RawHttp.basic("ann", "ann's password"), "Origin: https://other.test"};
        assertThat(call(door, CLIENT, "GET", "/public/a", elsewhere).header("Access-Control-Allow-Origin"))
                .isNull();
    }

    @ParameterizedTest
    @EnumSource
    void theSignOnRouteLeadsNowhereElse(Door door) throws IOException {
        for (String up : List.of("../", "%2e%2e/", "..%2f", "%252e%252e/")) {
            Reply reply = call(
                    door,
                    CLIENT,
                    "GET",
                    "/@keys/" + up.repeat(5) + "admin/v1/apis",
                    bearer(server.admin().token()));
            assertThat(reply.status()).as(up).isBetween(400, 404);
        }
    }

    @ParameterizedTest
    @EnumSource
    void onlyLatchkeysOwnNamesAreKeptFromTheBackEnd(Door door) throws IOException {
        String full = bearer(fullAccess());
        backend.take();

        for (String name : RecipesIT.OWN_NAMES) {
            for (String resource : List.of("/@" + name, "/@" + name + "/7")) {
                int direct = call(Door.PROXY, CLIENT, "GET", resource, full).status();
                assertThat(call(door, CLIENT, "GET", resource, full).status())
                        .as(resource)
                        .isEqualTo(direct);
            }
        }
        assertThat(backend.take()).isEmpty();

        for (String resource : List.of("/@acme%2fwidget", "/@keysmith", "/a/@keys", "/a//b%2Fc/%FF")) {
            assertThat(call(door, CLIENT, "GET", resource).status())
                    .as(resource)
                    .isEqualTo(401);
            assertThat(call(door, CLIENT, "GET", resource, full).status())
                    .as(resource)
                    .isEqualTo(200);
            assertThat(backend.take()).extracting(Backend.Seen::target).containsExactly(target(door, resource));
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachChallengeArrivesOnce(Door door) throws IOException {
        String reader = api.createToken(Map.of("roles", List.of("Reader"))).value();

        Reply unknown = call(door, CLIENT, "GET", "/public/a", bearer("unknown"));
        Reply forbidden = call(door, CLIENT, "GET", "/private/a", bearer(reader));

        assertThat(unknown.headers().getAll("WWW-Authenticate"))
                .singleElement()
                .asString()
                .contains("error=\"invalid_token\"", "Basic realm=\"Orders\"");
        assertThat(forbidden.headers().getAll("WWW-Authenticate"))
                .singleElement()
                .asString()
                .contains("error=\"insufficient_scope\"");
    }

    @ParameterizedTest
    @EnumSource(names = "TRAEFIK", mode = EnumSource.Mode.EXCLUDE)
    void theBackEndsOwnCorsHeadersAreReplaced(Door door) throws IOException {
        backend.on(
                "/api/cors",
                request -> request.response()
                        .putHeader("Access-Control-Allow-Origin", "*")
                        .putHeader("Access-Control-Allow-Credentials", "true")
                        .putHeader("Access-Control-Expose-Headers", "ETag")
                        .end());

        Reply reply = call(door, CLIENT, "GET", "/cors", bearer(fullAccess()), "Origin: " + ORIGIN);

        assertThat(reply.headers().getAll("Access-Control-Allow-Origin")).containsExactly(ORIGIN);
        assertThat(reply.headers().getAll("Access-Control-Expose-Headers")).containsExactly("*");
        assertThat(reply.header("Access-Control-Allow-Credentials")).isNull();
    }

    @Test
    void behindTraefikTheBackEndAnswersForCors() throws IOException {
        backend.on(
                "/api/own-cors",
                request -> request.response()
                        .putHeader("Access-Control-Allow-Origin", "*")
                        .end());
        String[] preflight = {"Origin: " + ORIGIN, "Access-Control-Request-Method: DELETE", "X-Auth-User: forged"};

        Reply reply = call(Door.TRAEFIK, CLIENT, "OPTIONS", "/own-cors", preflight);

        assertThat(reply.headers().getAll("Access-Control-Allow-Origin")).containsExactly("*");
        var seen = backend.last().headers();
        assertThat(seen.getAll("X-Auth-User")).containsExactly("cors:preflight");
        assertThat(seen.getAll("X-Auth-Roles")).containsExactly("cors:preflight");
        assertThat(seen.getAll("X-Auth-Token-Id")).containsExactly("0");
    }

    @ParameterizedTest
    @CsvSource({"80, 200", "95, 431"})
    void haproxyRefusesMoreHeadersThanItsScriptCanSend(int count, int status) throws IOException {
        String[] headers =
                IntStream.range(0, count).mapToObj(i -> "X-" + i + ": a").toArray(String[]::new);

        Reply reply = call(Door.HAPROXY, CLIENT, "GET", "/a", RawHttp.with(headers, bearer(fullAccess())));

        assertThat(reply.status()).isEqualTo(status);
    }

    @Test
    void withLatchkeyDownNothingPasses() throws IOException {
        backend.take();
        try (var nginx = ExampleGateway.nginx(Ports.free(), api, backend);
                var caddy = ExampleGateway.caddy(Ports.free(), api, backend);
                var haproxy = ExampleGateway.haproxy(Ports.free(), api, backend);
                var traefik = ExampleGateway.traefik(Ports.free(), api, backend)) {
            assertThat(RawHttp.call(haproxy.port(), "GET", "/api/public/a").errorCode())
                    .isEqualTo(5031);
            assertThat(RawHttp.call(nginx.port(), "GET", "/api/public/a").errorCode())
                    .isEqualTo(5031);
            assertThat(RawHttp.call(caddy.port(), "GET", "/api/public/a").status())
                    .isEqualTo(502);
            assertThat(RawHttp.call(traefik.port(), "GET", "/api/public/a").status())
                    .isEqualTo(500);
        }
        assertThat(backend.take()).isEmpty();
    }

    private static String target(Door door, String resource) {
        return "/api" + (door == Door.TRAEFIK ? TraefikDifferences.target(resource) : resource);
    }

    private String fullAccess() {
        return api.createToken(Map.of("roles", List.of("Full access"))).value();
    }

    private Reply post(Door door, String resource, String body, String header) throws IOException {
        try (var http = new RawHttp(port(door), CLIENT)) {
            http.sendHead(
                    "POST", prefix(door) + resource, header, "Origin: " + ORIGIN, "Content-Length: " + body.length());
            http.send(body);
            return http.read();
        }
    }

    private Reply call(Door door, String from, String method, String resource, String... headers) throws IOException {
        return RawHttp.callFrom(from, port(door), method, prefix(door) + resource, headers);
    }

    private String prefix(Door door) {
        return door == Door.PROXY ? api.rest() : "/api";
    }

    private int port(Door door) throws IOException {
        if (door == Door.PROXY) {
            return server.port();
        }
        if (!gateways.containsKey(door)) {
            gateways.put(
                    door, ExampleGateway.start(ExampleGateway.Kind.valueOf(door.name()), server.port(), api, backend));
        }
        return gateways.get(door).port();
    }
}
