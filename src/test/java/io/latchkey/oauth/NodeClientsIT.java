package io.latchkey.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.RestAssured;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** npm's openid-client, oidc-provider and MCP SDK, unmodified. */
class NodeClientsIT {
    private static final String CLIENT = "reports";
    private static final String SECRET = "a+b %41 100%";

    private final Path project = Programs.nodeProject("oauth");
    private final Server server = Server.shared();

    @ParameterizedTest
    @ValueSource(strings = {"basic", "post"})
    void openidClientGetsIntrospectsAndRevokesAToken(String method) {
        TestApi api = server.admin().createApi(Map.of("basicEnabled", false));
        api.createUser(CLIENT, SECRET, "Read only");

        JsonPath answers = lastLine(run("client-credentials.js", url(api), CLIENT, SECRET, method));

        assertThat(answers.getString("granted.scope")).isEqualTo("Read%20only");
        assertThat(answers.getInt("granted.expires_in")).isPositive();
        assertThat(answers.getString("whoami.userIdentifier")).isEqualTo(CLIENT);
        assertThat(answers.getMap("live")).containsEntry("active", true).containsEntry("sub", CLIENT);
        assertThat(answers.getMap("revoked")).isEqualTo(Map.of("active", false));
        assertThat(whoami(api, answers.getString("granted.access_token")).statusCode())
                .isEqualTo(401);
    }

    @Test
    void aProvidersJwtIsExchangedBeforeAndAfterItRotatesItsKey() {
        int port = Ports.free();
        String issuer = "http://127.0.0.1:" + port;
        TestApi api = server.admin().createApi();
        var rule = Map.of("claims", Map.of("sub", CLIENT), "roles", List.of("Read only"));
        server.admin()
                .request()
                .body(Map.of("name", "company", "issuer", issuer, "audience", "latchkey", "rules", List.of(rule)))
                .post(api.adminPath() + "/issuers")
                .then()
                .statusCode(201);

        try (Child unused = serve(port, "provider.js", Integer.toString(port), CLIENT, SECRET)) {
            String firstKey = exchange(api, issuer);
            RestAssured.post(issuer + "/rotate").then().statusCode(204);

            assertThat(exchange(api, issuer)).isNotEqualTo(firstKey);
        }
    }

    /** The SDK reads only a Bearer challenge. After a Basic one, it derives the well-known path by itself. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theMcpSdkCallsAToolWithOnlyAUrlAnIdAndASecret(boolean basicEnabled) {
        int port = Ports.free();
        TestApi api =
                server.admin().createApi(Map.of("upstream", "http://127.0.0.1:" + port, "basicEnabled", basicEnabled));
        api.createRole("Tools", "mcp", "read", "insert");
        api.createUser(CLIENT, SECRET, "Tools");

        try (Child unused = serve(port, "mcp-server.js", Integer.toString(port))) {
            JsonPath result = lastLine(run("mcp-client.js", url(api) + "/mcp", CLIENT, SECRET));

            assertThat(JsonPath.from(result.getString("content[0].text")).getMap(""))
                    .isEqualTo(Map.of("user", CLIENT, "sawCredential", false));
        }
    }

    /** Returns the id of the key that signed the JWT. */
    private String exchange(TestApi api, String issuer) {
        JsonPath answers = lastLine(run("exchange.js", url(api), issuer, CLIENT, SECRET));
        for (String grant : List.of("exchanged", "asserted")) {
            JsonPath caller =
                    whoami(api, answers.getString(grant + ".access_token")).jsonPath();
            assertThat(caller.getString("userIdentifier")).as(grant).isEqualTo("company:" + CLIENT);
            assertThat(caller.getList("roleNames")).as(grant).containsExactly("Read only");
        }
        return answers.getString("kid");
    }

    private Response whoami(TestApi api, String token) {
        return new Protocol(server, api.rest()).whoami("Bearer " + token);
    }

    private String url(TestApi api) {
        return server.url() + api.rest();
    }

    private Child serve(int port, String... arguments) {
        Child child = Programs.start(project, Map.of(), node(arguments));
        await().atMost(Duration.ofMinutes(1)).until(() -> Ports.isListening(port) || !child.isAlive());
        assertThat(child.isAlive()).as(child.log()).isTrue();
        return child;
    }

    private String run(String... arguments) {
        return Programs.run(project, Map.of(), node(arguments)).successfulOutput();
    }

    private static String[] node(String... arguments) {
        return Stream.concat(Stream.of("node"), Stream.of(arguments)).toArray(String[]::new);
    }

    /** A library may print warnings before the script's answer. */
    private static JsonPath lastLine(String output) {
        return JsonPath.from(output.lines().reduce((earlier, later) -> later).orElseThrow());
    }
}
