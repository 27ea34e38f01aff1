package io.latchkey.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.RestAssured;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An API's OAuth metadata through the examples for nginx, Caddy and HAProxy. */
class GatewayDiscoveryIT {
    private static final String SERVER = "/.well-known/oauth-authorization-server";
    private static final String RESOURCE = "/.well-known/oauth-protected-resource";
    private static final String MANAGEMENT = "/rest/abl/admin/v2";

    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi(Map.of("gatewayPrefix", "/api", "basicEnabled", false));

    @ParameterizedTest
    @EnumSource
    void aClientGetsFromTheChallengeToTheBackEnd(ExampleGateway.Kind kind) throws IOException {
        api.createUser("reports", "the secret", "Read only");
        try (var backend = new Backend();
                var gateway = ExampleGateway.start(kind, server.port(), api, backend)) {
            String origin = "http://127.0.0.1:" + gateway.port();
            String url = origin + "/api";
            server.admin()
                    .request()
                    .body(Map.of("publicUrl", url))
                    .patch(api.adminPath())
                    .then()
                    .statusCode(200);

            assertThat(get(gateway, "/api/orders").header("WWW-Authenticate"))
                    .contains("resource_metadata=\"" + origin + RESOURCE + "/api\"");
            for (String below : List.of("", "/tools/mcp")) {
                JsonPath resource = document(gateway, RESOURCE + "/api" + below);
                assertThat(resource.getString("resource")).isEqualTo(url + below);
                assertThat(resource.getList("authorization_servers")).containsExactly(url);
            }
            JsonPath issuer = document(gateway, SERVER + "/api");
            assertThat(issuer.getString("issuer")).isEqualTo(url);
            assertThat(issuer.getString("token_endpoint")).isEqualTo(url + "/@token");
            String token = RestAssured.given()
                    .urlEncodingEnabled(false)
                    .auth()
                    .preemptive()
                    .basic("reports", "the secret")
                    .contentType("application/x-www-form-urlencoded")
                    .body("grant_type=client_credentials&resource=" + url)
                    .post(issuer.getString("token_endpoint"))
                    .then()
                    .statusCode(200)
                    .extract()
                    .path("access_token");

            assertThat(get(gateway, "/api/orders", RawHttp.bearer(token)).status())
                    .isEqualTo(200);
            assertThat(backend.take()).extracting(Backend.Seen::target).containsExactly("/api/orders");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theRouteLeadsToNoOtherApi(ExampleGateway.Kind kind) throws IOException {
        String admin = RawHttp.bearer(server.admin().token());
        try (var backend = new Backend();
                var gateway = ExampleGateway.start(kind, server.port(), api, backend)) {
            for (String document : List.of(SERVER, RESOURCE)) {
                for (String path : List.of("", "/apiary", MANAGEMENT, "/rest/default/demo/v1")) {
                    assertThat(get(gateway, document + path).status())
                            .as(document + path)
                            .isEqualTo(404);
                }
                for (String up : List.of("/..", "/%2e%2e", "%2f..", "/%252e%252e")) {
                    for (String path : List.of(
                            "/api" + up + MANAGEMENT,
                            "/api" + up.repeat(4) + MANAGEMENT,
                            "/api" + up.repeat(6) + "/admin/v1/apis",
                            MANAGEMENT + up.repeat(4) + "/api")) {
                        Reply reply = get(gateway, document + path, admin);
                        // A gateway that resolves the dots may arrive at this API's own document.
                        if (reply.status() == 200) {
                            assertThat(reply.body()).as(document + path).contains(api.rest() + '"');
                        } else {
                            assertThat(reply.status()).as(document + path).isIn(400, 404);
                        }
                    }
                }
            }
            assertThat(backend.take()).isEmpty();
        }
    }

    private static JsonPath document(ExampleGateway gateway, String path) {
        Reply reply = get(gateway, path);
        assertThat(reply.status()).as("%s gave %s", path, reply.body()).isEqualTo(200);
        return JsonPath.from(reply.body());
    }

    private static Reply get(ExampleGateway gateway, String path, String... headers) {
        return RawHttp.call(gateway.port(), "GET", path, headers);
    }
}
