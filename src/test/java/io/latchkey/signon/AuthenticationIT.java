package io.latchkey.signon;

import static io.latchkey.testing.Protocol.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.latchkey.wire.Json;
import io.restassured.response.Response;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.Statement;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AuthenticationIT {
    private static final String PASSWORD = "correct horse";
    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final Protocol client = new Protocol(server, api.rest());

    @Test
    void signOnRevalidateDisable() {
        api.createUser("ann", PASSWORD, "Read only");
        Response first = client.signOn("ANN", PASSWORD);
        String token = first.path("apikey");

        assertThat(first.asString())
                .matches(
                        "(?s)\\{\n  \"apikey\": \"[0-9a-f]{32}\",\n  \"expiration\": \"[-0-9]{10}T[:0-9]{8}\\.\\d{3}Z\",\n.*");
        assertThat(first.header("Cache-Control")).isEqualTo("no-store");
        assertThat(first.jsonPath().getMap(""))
                .containsOnlyKeys(
                        "apikey", "expiration", "userIdentifier", "roleNames", "email", "userInfo", "lastLogin")
                .containsEntry("userIdentifier", "ann")
                .containsEntry("roleNames", List.of("Read only"));
        assertThat(client.authenticate(Map.of("apikey", token, "disable", false))
                        .asString())
                .isEqualTo(first.asString());
        assertThat(client.signOn("ann", PASSWORD).<String>path("lastLogin.datetime"))
                .isNotNull();

        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(client.disable(token).jsonPath().getMap(""))
                    .isEqualTo(Map.of("apikey", token, "disabled", true));
        }
        assertProblem(
                client.authenticate(Map.of("apikey", token)),
                4012,
                "Auth Token cannot be accepted: Auth Token is disabled");
        assertProblem(client.disable("never-issued"), 4012, "Auth Token not found");
    }

    @Test
    void anExpiredTokenCanBeDisabledButNotRevalidated() {
        String token =
                api.createToken(Map.of("expiration", "2020-01-01T00:00:00")).value();

        assertProblem(client.authenticate(Map.of("apikey", token)), 4012, "Auth Token has expired");
        assertThat(client.disable(token).<Boolean>path("disabled")).isTrue();
    }

    @Test
    void aTokensLimitsHoldForItsHolder() {
        String published = api.createToken(Map.of("selfDisable", false)).value();
        String limited = api.createToken(Map.of("allowedAddresses", List.of("192.0.2.0/24")))
                .value();

        assertProblem(client.disable(published), 4031, "administrator");
        assertProblem(client.disable(limited), 4031, "address");
        assertProblem(client.authenticate(Map.of("apikey", limited)), 4031, "address");
        assertProblem(client.whoami("Bearer " + limited), 4031, "address");
        assertThat(client.whoami("Bearer " + published).statusCode()).isEqualTo(200);
        assertThat(new Protocol(server, api.rest(), "192.0.2.9")
                        .whoami("Bearer " + limited)
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void unknownInactiveAndWrongLookAlike() {
        api.createUser("ann", PASSWORD);
        api.createUser("bob", PASSWORD);
        server.admin()
                .request()
                .body(Map.of("active", false))
                .patch(api.adminPath() + "/users/bob")
                .then()
                .statusCode(200);
        Response wrong = client.signOn("ann", "wrong");

        assertProblem(wrong, 4013, "Invalid user name or password");
        assertThat(List.of(client.signOn("bob", PASSWORD), client.signOn("nobody", PASSWORD), client.signOn("ann", "")))
                .allMatch(reply -> reply.asString().equals(wrong.asString()));
    }

    @Test
    void aPasswordChangeEndsEarlierTokensOnly() {
        api.createUser("ann", PASSWORD);
        String earlier = api.signOn("ann", PASSWORD);
        String machine = api.createToken(Map.of("userIdentifier", "ann")).value();
        client.whoami(Protocol.basic("ann", PASSWORD)).then().statusCode(200);

        assertProblem(client.changePassword("ann", "wrong", "battery staple"), 4013, "Invalid");
        assertProblem(client.changePassword("ann", PASSWORD, "short"), 4001, "new_password");
        client.whoami("Bearer " + earlier).then().statusCode(200);
        Response changed = client.changePassword("ann", PASSWORD, "battery staple");

        assertThat(changed.<Boolean>path("passwordChanged")).isTrue();
        assertProblem(client.whoami("Bearer " + earlier), 4012, "disabled");
        assertProblem(client.whoami(Protocol.basic("ann", PASSWORD)), 4013, "Invalid");
        for (String credential : List.of(
                "Bearer " + changed.path("apikey"), "Bearer " + machine, Protocol.basic("ann", "battery staple"))) {
            client.whoami(credential).then().statusCode(200);
        }
    }

    @Test
    void aSignOnThatCheckedTheOldPasswordGetsNoToken() throws Exception {
        api.createUser("racer", PASSWORD);
        try (Connection change = server.sql();
                Statement sql = change.createStatement()) {
            change.setAutoCommit(false);
            sql.execute("update api_user set password_hash = 'changed' where name = 'racer'");
            // It reads the old hash, which is still the committed one, and then waits for this transaction.
            CompletableFuture<Response> signOn = CompletableFuture.supplyAsync(() -> client.signOn("racer", PASSWORD));
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> sql.executeQuery("select from pg_locks where not granted")
                            .next());
            change.commit();

            assertProblem(signOn.join(), 4013, "changed during the sign-on");
        }
    }

    @Test
    void oneAwkwardPasswordWorksHoweverItIsSent() {
        String password = " pä:ß\"wörd\\ &=%€ ";
        api.createUser("Zoë", password);
        String json = Json.tree(Map.of("UserName", "zoë", "PASSWORD", password)).toString();
        String form = "username=Zo%C3%AB&password=" + URLEncoder.encode(password, UTF_8);
        Charset windows = Charset.forName("windows-1252");
        List<Map.Entry<String, byte[]>> bodies = List.of(
                Map.entry("application/json", ("\uFEFF" + json + "\r\n").getBytes(UTF_8)),
                Map.entry(
                        "application/json",
                        Normalizer.normalize(json, Normalizer.Form.NFD).getBytes(UTF_8)),
                Map.entry("application/json; charset=ISO-8859-1", json.getBytes(windows)),
                Map.entry("text/plain", json.getBytes(Charset.forName("UTF-16"))),
                Map.entry("application/x-www-form-urlencoded", json.getBytes(UTF_8)),
                Map.entry("application/x-www-form-urlencoded", form.getBytes(UTF_8)),
                Map.entry("nonsense", json.getBytes(UTF_8)),
                Map.entry("", json.getBytes(UTF_8)));

        assertThat(bodies)
                .allSatisfy(
                        body -> assertThat(post(body.getKey(), body.getValue()).body())
                                .contains("\"userIdentifier\": \"Zoë\""));
        client.whoami("basic  " + Base64.getEncoder().encodeToString(("Zoë:" + password).getBytes(windows)))
                .then()
                .statusCode(200);
    }

    @Test
    void badBodiesAreRefusedWithTheCause() {
        Map<String, String> causes = Map.ofEntries(
                Map.entry("", "empty"),
                Map.entry("[]", "object"),
                Map.entry("{}", "username"),
                Map.entry("{\"username\": \"a\"", "not valid JSON"),
                Map.entry("{\"username\": \"a\"}", "password"),
                Map.entry("{\"username\": {}, \"password\": \"b\"}", "username: must be text"),
                Map.entry("{\"username\": \"a\\u0000\", \"password\": \"b\"}", "NUL"),
                Map.entry("{\"username\": \"a\", \"username\": \"b\"}", "repeats"),
                Map.entry(
                        "{\"username\": \"a\", \"password\": \"b\", \"new_password\": \"c\"}", "enablePasswordChange"),
                Map.entry("{\"username\": \"" + "a".repeat(257) + "\", \"password\": \"b\"}", "256"),
                Map.entry("{\"apikey\": \"a\", \"disable\": \"perhaps\"}", "disable"),
                Map.entry("{\"disable\": true}", "apikey"),
                Map.entry("{\"username\": \"a" + "\\u0301".repeat(31) + "\"}", "combining marks"),
                Map.entry("{\"a\":".repeat(40), "deeper"));

        causes.forEach((body, cause) -> assertProblem(
                client.request().contentType("application/json").body(body).post("/@authentication"), 4001, cause));
        assertProblem(
                client.request()
                        .body(Map.of("username", "a", "password", "b"))
                        .contentType("application/json")
                        .post("/@authentication?enablePasswordChange=true"),
                4001,
                "new_password");
        assertProblem(client.request().body(" ".repeat(65 * 1024)).post("/@authentication"), 4131, "64 KB");
        assertProblem(client.request().get("/@authentication"), 4051, "");
    }

    @Test
    void theOpenEndpointsNeedNoCredential() {
        assertThat(client.request().get("/@heartbeat").statusCode()).isEqualTo(200);
        assertThat(client.request().get("/%40login_info").<List<String>>path("fields.name"))
                .containsExactly("username", "password");
        assertThat(client.request().get("/@license").jsonPath().getMap(""))
                .containsKeys("company", "license_type", "license_expiration");
        assertProblem(client.request().get("/@latchkey"), 4040, "No such resource");
    }

    // REST Assured would relabel these bodies.
    private HttpResponse<String> post(String contentType, byte[] body) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + api.rest() + "/@authentication"))
                .version(HttpClient.Version.HTTP_1_1)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (!contentType.isEmpty()) {
            request.header("Content-Type", contentType);
        }
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
