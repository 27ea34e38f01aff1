package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits as clients and administrators see them, on one replica. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitsIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api =
            server.admin().createApi(Map.of("upstream", backend.url() + "/api", "gatewayPrefix", "/api"));

    @AfterAll
    void stop() {
        backend.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"proxy", "NGINX", "CADDY", "HAPROXY"})
    void theHeadersAndThe429ArriveThroughEveryDoor(String door) throws IOException {
        backend.on("/api/a", request -> request.response().end());
        try (ExampleGateway gateway = door.equals("proxy")
                ? null
                : ExampleGateway.start(ExampleGateway.Kind.valueOf(door), server.port(), api, backend)) {
            Function<String, Reply> get = token ->
                    gateway == null ? get(token, "/a") : RawHttp.call(gateway.port(), "GET", "/api/a", bearer(token));
            String monthly = token(limit("monthly", 2, "month"), limit("credits", 50, "lifetime"))
                    .value();

            Reply first = get.apply(monthly);
            assertThat(first.status()).isEqualTo(200);
            assertThat(first.headers().getAll("RateLimit-Policy"))
                    .singleElement()
                    .asString()
                    .matches("\"monthly\";q=2;w=2\\d{6}, \"credits\";q=50");
            assertThat(first.header("RateLimit")).matches("\"monthly\";r=1;t=\\d+, \"credits\";r=49");
            assertThat(List.of(first.header("X-RateLimit-Limit"), first.header("X-RateLimit-Remaining")))
                    .containsExactly("2", "1");
            assertThat(Instant.ofEpochSecond(Long.parseLong(first.header("X-RateLimit-Reset")))
                            .toString())
                    .endsWith("-01T00:00:00Z");
            assertThat(get.apply(monthly).status()).isEqualTo(200);

            Reply over = get.apply(monthly);
            assertThat(over.status()).isEqualTo(429);
            assertThat(over.body()).contains("4292", "monthly");
            assertThat(over.header("RateLimit"))
                    .isEqualTo("\"monthly\";r=0;t=" + over.header("Retry-After") + ", \"credits\";r=48");

            Reply never = get.apply(token(limit("credits", 0, "lifetime")).value());
            assertThat(never.errorCode()).isEqualTo(4292);
            assertThat(never.headers().names())
                    .map(String::toLowerCase)
                    .doesNotContain("retry-after", "x-ratelimit-reset");
            assertThat(get.apply(token().value()).headers().toString()).doesNotContainIgnoringCase("ratelimit");
        }
    }

    @Test
    void traefikPassesOnTheHeadersOfARefusalAlone() throws IOException {
        backend.on("/api/a", request -> request.response().end());
        String key = bearer(token(limit("monthly", 1, "month")).value());
        try (ExampleGateway traefik = ExampleGateway.traefik(server.port(), api, backend)) {
            Reply first = RawHttp.call(traefik.port(), "GET", "/api/a", key);
            Reply over = RawHttp.call(traefik.port(), "GET", "/api/a", key);

            assertThat(first.status()).isEqualTo(200);
            assertThat(first.header("RateLimit")).isNull();
            assertThat(over.status()).isEqualTo(429);
            assertThat(over.errorCode()).isEqualTo(4292);
            assertThat(over.header("RateLimit")).isEqualTo("\"monthly\";r=0;t=" + over.header("Retry-After"));
        }
    }

    @Test
    void onlyAnAllowedRequestCountsAndWhatIsLeftCanBeRead() {
        TestApi.Token token = token(limit("credits", 3, "lifetime"));
        String key = bearer(token.value());

        Reply forbidden = RawHttp.call(server.port(), "DELETE", api.rest() + "/a", key);
        assertThat(List.of(
                        forbidden.status(),
                        get(token.value(), "/../a").status(),
                        get(token.value(), "/a?_method=HEAD").status()))
                .containsExactly(403, 400, 200);
        assertThat(forbidden.header("X-RateLimit-Remaining")).isEqualTo("3");
        server.request()
                .header("X-API-Key", token.value())
                .formParam("token", token.value())
                .post(api.rest() + "/@introspect")
                .then()
                .statusCode(200);

        Map<String, Object> expected =
                new HashMap<>(Map.of("name", "credits", "requests", 3, "per", "lifetime", "remaining", 2));
        expected.put("resetsAt", null);
        Reply whoami = get(token.value(), "/@whoami");
        assertThat(JsonPath.from(whoami.body()).getList("limits")).containsExactly(expected);
        assertThat(whoami.header("RateLimit")).isEqualTo("\"credits\";r=2");
        assertThat(server.admin()
                        .request()
                        .get(api.adminPath() + "/tokens/" + token.id() + "/limits")
                        .jsonPath()
                        .getList("items"))
                .containsExactly(expected);
    }

    @Test
    void aUserHasOneAllowanceHoweverOftenTheySignOnAndASharedLimitCountsEveryone() {
        TestApi own = server.admin()
                .createApi(Map.of(
                        "limits", List.of(Map.of("name", "all", "requests", 4, "per", "lifetime", "shared", true))));
        patch(own.adminPath() + "/roles/Read%20only", limit("plan", 3, "lifetime"))
                .then()
                .statusCode(200);
        own.createUser("ann", "ann's password", "Read only");
        Function<String, Reply> get = credential -> RawHttp.call(server.port(), "GET", own.rest() + "/a", credential);

        // Without an upstream, an allowed request gets 404 from a JAX-RS resource.
        assertThat(Stream.of(
                                bearer(own.signOn("ann", "ann's password")),
                                RawHttp.basic("ANN", "ann's password"),
                                bearer(own.signOn("ann", "ann's password")))
                        .map(get))
                .extracting(reply -> reply.status() + " " + reply.header("X-RateLimit-Remaining"))
                .containsExactly("404 2", "404 1", "404 0");
        assertThat(get.apply(bearer(own.signOn("ann", "ann's password"))).body())
                .contains("4292", "plan");

        String other =
                bearer(own.createToken(Map.of("roles", List.of("Read only"))).value());
        assertThat(get.apply(other).status()).isEqualTo(404);
        assertThat(get.apply(other).body()).contains("4292", "limit all");
    }

    @Test
    void aNewNumberOrANewValueKeepsWhatWasUsed() {
        TestApi.Token token = token(limit("credits", 100_000, "lifetime"));
        String path = api.adminPath() + "/tokens/" + token.id();
        IntStream.range(0, 30)
                .forEach(i -> assertThat(get(token.value(), "/a").header("X-RateLimit-Remaining"))
                        .isEqualTo(Integer.toString(99_999 - i)));

        patch(path, limit("credits", 31, "lifetime")).then().statusCode(200);
        String rotated = server.admin().request().post(path + "/rotate").path("apikey");
        assertThat(List.of(get(rotated, "/a").status(), get(rotated, "/a").status()))
                .containsExactly(200, 429);

        patch(path, limit("credits", 32, "lifetime")).then().statusCode(200);
        assertThat(List.of(get(rotated, "/a").status(), get(rotated, "/a").status()))
                .containsExactly(200, 429);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"name": "a", "requests": 1, "per": "week"}                  | limits[0].per
            {"name": "a", "requests": 1}                                 | limits[0].per
            {"name": "a", "requests": -1, "per": "day"}                  | limits[0].requests
            {"name": "a", "requests": 1.5, "per": "day"}                 | limits[0].requests
            {"name": "a", "requests": 1e30, "per": "day"}                | limits[0].requests
            {"name": "a", "requests": 1000000000001, "per": "day"}       | limits[0].requests
            {"name": "a", "per": "day"}                                  | limits[0].requests
            {"name": "a b", "requests": 1, "per": "day"}                 | limits[0].name
            {"name": "a", "requests": 1, "per": "day", "shared": true}   | limits[0].shared
            {"name": "a", "requests": 1, "per": "day", "burst": 2}       | limits[0].burst
            {"name": "a", "requests": 1, "per": "day"}, {"name": "a", "requests": 2, "per": "hour"} | limits[1].name
            """)
    void aBadLimitIsA400ThatNamesItsField(String limits, String field) {
        Response reply = server.admin()
                .request()
                .body("{\"name\": \"bad\", \"limits\": [" + limits + "]}")
                .post(api.adminPath() + "/tokens");

        Protocol.assertProblem(reply, 4001, field);
        assertThat(reply.<String>path("field")).isEqualTo(field);
    }

    @Test
    void administratorsCannotBeLimited() {
        Protocol.assertProblem(patch("/apis/abl/admin", limit("a", 1, "day")), 4091, "limits");
        Protocol.assertProblem(
                server.admin()
                        .request()
                        .body(Map.of("name", "a", "limits", List.of(limit("a", 1, "day"))))
                        .post("/apis/abl/admin/tokens"),
                4091,
                "limits");
    }

    @Test
    void theDemoShowsA429() {
        // Eleven, as a minute may end among them.
        assertThat(IntStream.range(0, 11)
                        .map(i -> RawHttp.call(
                                        server.port(),
                                        "GET",
                                        "/rest/default/demo/v1/demo:customer",
                                        RawHttp.basic("trial", "Password"))
                                .status()))
                .contains(200, 429);
    }

    @Test
    void kyWaitsForRetryAfterAndThenSucceeds() {
        String output = Programs.run(
                        Programs.nodeProject("clients"),
                        Map.of(
                                "URL",
                                server.url() + api.rest() + "/a",
                                "TOKEN",
                                token(limit("burst", 1, "second")).value()),
                        "node",
                        "ky.mjs")
                .successfulOutput();

        // Each refusal is followed by a success, so ky waited as long as it was told to.
        assertThat(output.strip()).matches("200( 429)? 200( 429)? 200").contains("429");
    }

    private TestApi.Token token(Map<?, ?>... limits) {
        return api.createToken(Map.of("roles", List.of("Read only"), "limits", List.of(limits)));
    }

    private static Map<String, ?> limit(String name, int requests, String per) {
        return Map.of("name", name, "requests", requests, "per", per);
    }

    private Response patch(String path, Map<String, ?> limit) {
        return server.admin().request().body(Map.of("limits", List.of(limit))).patch(path);
    }

    private Reply get(String token, String resource) {
        return RawHttp.call(server.port(), "GET", api.rest() + resource, bearer(token));
    }
}
