package io.latchkey.gate;

import static io.latchkey.testing.Protocol.assertProblem;
import static io.latchkey.testing.Protocol.basic;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class AccessFilterIT {
    private static final String DEMO = "/rest/default/demo/v1";
    private final Server server = Server.shared();
    private final Protocol demo = new Protocol(server, DEMO);

    @Test
    void everyCredentialFormReachesTheDemo() {
        String token = demo.signOn("demo", "Password").path("apikey");
        double before = server.metric("latchkey_checks_total", "outcome", "allowed");

        for (String header : List.of(
                "CALiveAPICreator " + token + ":1",
                "Espresso " + token,
                "bearer " + token,
                basic("demo", "Password"))) {
            demo.request()
                    .header("Authorization", header)
                    .get("/demo:customer")
                    .then()
                    .statusCode(200);
        }
        demo.request().header("X-API-Key", token).get("/demo%3Acustomer").then().statusCode(200);
        demo.request().get("/demo:customer?auth=" + token + ":1").then().statusCode(200);

        assertThat(server.metric("latchkey_checks_total", "outcome", "allowed") - before)
                .isGreaterThanOrEqualTo(6);
        assertProblem(demo.request().post("/demo:customer?auth=" + token + ":1"), 4011, "GET only");
        assertProblem(demo.request().options("/demo:customer"), 4011, "not authorized");
        assertProblem(demo.request().get("/demo:customer"), 4011, "Auth Token not found or not authorized");
    }

    @Test
    void aBadCredentialNeverFallsThroughToTheNext() {
        String token = demo.signOn("demo", "Password").path("apikey");

        for (String header : List.of("Basic !", "Basic YQ==", "Bearer", "Digest x", token, "Bearer a b")) {
            assertProblem(
                    demo.request()
                            .header("Authorization", header)
                            .header("X-API-Key", token)
                            .get("/@whoami"),
                    4011,
                    "not authorized: ");
        }
        assertProblem(
                demo.request().header("X-API-Key", "unknown").get("/@whoami?auth=" + token),
                4012,
                "Auth Token not found");
    }

    @Test
    void theDemoShowsRolesAndGlobals() {
        String european = server.admin()
                .request()
                .body(Map.of("name", "EU", "roles", List.of("Full access"), "globals", "\"region\"=\"EU\""))
                .post("/apis/default/demo/tokens")
                .path("apikey");
        Response limited = demo.request().header("X-API-Key", european).get("/demo:customer");
        Response guest = demo.request()
                .header("Authorization", basic("guest", "Password"))
                .get("/demo:customer");

        assertThat(limited.<List<String>>path("region")).containsOnly("EU");
        assertThat(limited.asString()).contains("balance");
        assertThat(guest.<List<String>>path("region")).contains("EU", "US");
        assertThat(guest.asString()).doesNotContain("balance");
        assertProblem(
                demo.request()
                        .header("Authorization", basic("guest", "Password"))
                        .body("{}")
                        .post("/demo:customer"),
                4031,
                "insert");
    }

    @Test
    void aTokenHasTheUnionOfItsRolesOnItsOwnApi() {
        TestApi api = server.admin().createApi();
        api.createRole("Orders", "orders/**", "read");
        api.createRole("Notes", "orders/*/notes", "insert");
        String token =
                api.createToken(Map.of("roles", List.of("Orders", "Notes"))).value();
        BiFunction<String, String, Integer> status = (method, path) -> server.request()
                .header("X-API-Key", token)
                .request(method, api.rest() + path)
                .statusCode();

        // Without an upstream, an allowed request finds nothing.
        assertThat(List.of(
                        status.apply("GET", "/orders"),
                        status.apply("HEAD", "/orders/1/"),
                        status.apply("POST", "/orders/1/notes")))
                .containsOnly(404);
        assertThat(List.of(
                        status.apply("GET", "/users"),
                        status.apply("OPTIONS", "/users"),
                        status.apply("POST", "/orders/1"),
                        status.apply("DELETE", "/orders/1/notes")))
                .containsOnly(403);
        assertThat(status.apply("GET", "/orders/%2e%2e/users")).isEqualTo(400);
        assertThat(List.of(status.apply("GET", "/orders/a%2Fb"), status.apply("GET", "/orders//b")))
                .containsOnly(404);
        assertThat(List.of(status.apply("POST", "/orders/a%2Fb/notes"), status.apply("GET", "/@acme/widget")))
                .containsOnly(403);
        assertProblem(demo.whoami("Bearer " + token), 4012, "Auth Token not found");
        assertProblem(server.request().get(api.rest() + "/@whoami?auth=" + token), 4011, "URL");
        assertProblem(server.request().get(api.rest().replace("/v1", "/v2") + "/@whoami"), 4040, "version");
        assertProblem(server.request().get("/rest/test/absent/v1/orders"), 4012, "Project not found:absent");
    }

    @Test
    void theChallengeFollowsTheSettings() {
        assertThat(challenge(Map.of())).isEqualTo("Basic charset=\"UTF-8\"");
        assertThat(challenge(Map.of("realm", "Bü\"ro\\\r\n界")))
                .isEqualTo("Basic realm=\"Bü ro   界\", charset=\"UTF-8\"");
        assertThat(challenge(Map.of("basicEnabled", false, "realm", "unused")))
                .matches("Bearer resource_metadata=\"[^\"]+\"");
    }

    @Test
    void useIsRecorded() {
        TestApi api = server.admin().createApi();
        TestApi.Token token = api.createToken(Map.of());
        Supplier<String> lastUsed = () -> server.admin()
                .request()
                .get(api.adminPath() + "/tokens/" + token.id())
                .path("lastUsedAt");
        assertThat(lastUsed.get()).isNull();

        new Protocol(server, api.rest())
                .whoami("Bearer " + token.value())
                .then()
                .statusCode(200);

        await().atMost(Duration.ofSeconds(30)).until(() -> lastUsed.get() != null);
    }

    private String challenge(Map<String, ?> settings) {
        String header = server.request()
                .get(server.admin().createApi(settings).rest() + "/@whoami")
                .header("WWW-Authenticate");
        return new String(header.getBytes(ISO_8859_1), UTF_8);
    }
}
