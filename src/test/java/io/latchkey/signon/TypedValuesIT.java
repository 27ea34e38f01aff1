package io.latchkey.signon;

import static io.latchkey.testing.Protocol.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.latchkey.wire.Text;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every endpoint reads a token, a name or a number as the person who typed it meant it. */
class TypedValuesIT {
    private static final String PASSWORD = "correct horse";

    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final Protocol client = new Protocol(server, api.rest());

    @ParameterizedTest
    @ValueSource(strings = {"#\n", " #\r\n", "#:2", "#:1\n", "\uFEFF#\u00A0"})
    void aTokenIsReadAlikeEverywhere(String spelling) {
        String revoked = api.createToken(Map.of()).value();
        String disabled = api.createToken(Map.of()).value();

        client.authenticate(Map.of("apikey", spelling.replace("#", disabled)))
                .then()
                .body("apikey", equalTo(disabled));
        form("token", spelling.replace("#", revoked))
                .header("Authorization", "Bearer " + disabled)
                .post("/@introspect")
                .then()
                .body("active", equalTo(true));
        form("token", spelling.replace("#", revoked)).post("/@revoke").then().statusCode(200);
        client.disable(spelling.replace("#", disabled)).then().statusCode(200);

        assertProblem(client.whoami("Bearer " + revoked), 4012, "disabled");
        assertProblem(client.whoami("Bearer " + disabled), 4012, "disabled");
    }

    @Test
    void aChosenValueLosesItsLineEndAndIsRevokedThoughItsPlusIsNotEncoded() {
        assertThat(api.createToken(Map.of("apikey", "chosen+value\n")).value()).isEqualTo("chosen+value");

        form("token", "chosen value").post("/@revoke").then().statusCode(200);

        assertProblem(client.whoami("Bearer chosen+value"), 4012, "disabled");
    }

    @Test
    void outerWhiteSpaceIsNoPartOfAName() {
        api.createUser(" bob\u00A0", PASSWORD);
        String machine = api.createToken(Map.of("userIdentifier", "bob ")).value();

        assertProblem(createUser("bob "), 4091, "already a user bob,");
        client.signOn("bob ", PASSWORD).then().body("userIdentifier", equalTo("bob"));
        client.whoami(Protocol.basic(" bob", PASSWORD)).then().body("userIdentifier", equalTo("bob"));
        manage().body(Map.of("userIdentifier", "bob\n"))
                .post("/tokens/disable")
                .then()
                .body("disabled", equalTo(3));
        assertProblem(client.whoami("Bearer " + machine), 4012, "disabled");
    }

    @Test
    void aUserWhoWasStoredWithASpaceStillSignsOnAndKeepsTheName() throws SQLException {
        storeAsTheFirstReleaseDid("bob ");

        client.signOn("bob ", PASSWORD).then().body("userIdentifier", equalTo("bob "));
        client.signOn("Bob", PASSWORD).then().body("userIdentifier", equalTo("bob "));
        assertProblem(createUser("bob"), 4091, "already a user");
        patch("bob ", Map.of("name", "bob ", "email", "bob@example.org")).then().body("name", equalTo("bob "));
        patch("bob ", Map.of("name", "bob")).then().body("name", equalTo("bob"));
    }

    @Test
    void aStoredTwinCanBeReadRenamedAndDeleted() throws SQLException {
        api.createUser("bob", PASSWORD);
        storeAsTheFirstReleaseDid("bob ");
        storeAsTheFirstReleaseDid(" bob");

        client.signOn("bob ", PASSWORD).then().body("userIdentifier", equalTo("bob"));
        manage().get("/users/{name}", "bob ").then().body("name", equalTo("bob "));
        patch("bob ", Map.of("name", "robert")).then().statusCode(200);
        manage().delete("/users/{name}", " bob").then().statusCode(204);
        manage().delete("/users/{name}", " bob").then().statusCode(404);

        manage().get("/users").then().body("items.name", contains("bob", "robert"));
    }

    @Test
    void theDatabaseTrimsTheSameCharactersAsTheServer() throws SQLException {
        try (Connection sql = server.sql();
                PreparedStatement select = sql.prepareStatement("""
                        select array_agg(c order by c) from generate_series(1, 65535) as c
                        where case when c not between 55296 and 57343 then trim_name(chr(c) || 'a' || chr(c)) = 'a' end""");
                ResultSet row = select.executeQuery()) {
            row.next();

            assertThat(List.of((Integer[]) row.getArray(1).getArray()))
                    .isEqualTo(IntStream.rangeClosed(1, 0xFFFF)
                            .filter(c -> Text.trim(Character.toString(c)).isEmpty())
                            .boxed()
                            .toList());
        }
    }

    @Test
    void aNameThatCouldNeverSignOnIsRefused() {
        assertProblem(createUser("a" + "\u0301".repeat(31)), 4001, "combining marks");
        assertProblem(createUser("a\u2028b"), 4001, "one line");
        assertProblem(createUser("a" + "\u0301\u0316".repeat(100_000)), 4001, "at most 256");
    }

    @Test
    void settingThePresentPasswordChangesNothing() {
        api.createUser("ann", PASSWORD);
        String token = "Bearer " + api.signOn("ann", PASSWORD);
        String tag = manage().get("/users/ann").header("ETag");

        patch("ann", Map.of("password", PASSWORD)).then().statusCode(200).header("ETag", tag);
        client.whoami(token).then().statusCode(200);

        patch("ann", Map.of("password", "battery staple")).then().statusCode(200);
        client.whoami(token).then().statusCode(401);
    }

    @Test
    void aBodyInAnUnnamedCodePageStoresNothing() {
        byte[] body = "{\"name\": \"Иван\"}".getBytes(Charset.forName("windows-1251"));

        assertProblem(manage().body(body).post("/tokens"), 4001, "send UTF-8");
    }

    @Test
    void aNumberInQuotesIsTakenAndOtherSlipsAreExplained() {
        manage().body(Map.of("tokenLifetimeSeconds", "3600"))
                .patch()
                .then()
                .body("tokenLifetimeSeconds", equalTo(3600));

        assertProblem(manage().body(Map.of("active", "false")).patch(), 4001, "true or false, without quotes");
        assertProblem(
                manage().body(Map.of("name", "t", "expiration", 1893456000)).post("/tokens"),
                4001,
                "send \"2030-01-01T00:00:00Z\"");
    }

    @Test
    void aRoleCanBeHandedOutUnderTheNameThatItWasCreatedWith() {
        api.createRole("Clerk ", "**", "read");
        String token = api.createToken(Map.of("roles", List.of("Clerk "))).value();

        assertThat(new Protocol(server, api.rest()).whoami("Bearer " + token).<List<String>>path("roleNames"))
                .containsExactly("Clerk");
    }

    @Test
    void anApiMayHaveDotsInItsNamesButNotDotsAlone() {
        TestApi dotted = server.admin()
                .createApi(Map.of(
                        "account", "example.org", "name", api.name() + "-1.2", "versions", List.of("v1", "v1.1")));
        String token = dotted.createToken(Map.of()).value();

        new Protocol(server, dotted.rest() + ".1")
                .whoami("Bearer " + token)
                .then()
                .statusCode(200);
        for (Map<String, ?> patch : List.<Map<String, ?>>of(
                Map.of("name", "."),
                Map.of("account", ".."),
                Map.of("versions", List.of("..")),
                Map.of("tokenPrefix", "a.b"))) {
            assertProblem(manage().body(patch).patch(), 4001, "letters, digits");
        }
    }

    private RequestSpecification manage() {
        return server.admin().request().urlEncodingEnabled(true).basePath("/admin/v1" + api.adminPath());
    }

    private RequestSpecification form(String name, String value) {
        return client.request()
                .contentType("application/x-www-form-urlencoded")
                .body(name + "=" + URLEncoder.encode(value, UTF_8));
    }

    private Response createUser(String name) {
        return manage().body(Map.of("name", name, "password", PASSWORD)).post("/users");
    }

    private Response patch(String user, Map<String, ?> fields) {
        return manage().body(fields).patch("/users/{name}", user);
    }

    private void storeAsTheFirstReleaseDid(String name) throws SQLException {
        String placeholder = "stored-in-" + api.name();
        api.createUser(placeholder, PASSWORD);
        try (Connection sql = server.sql();
                PreparedStatement update =
                        sql.prepareStatement("update api_user set name = ?, name_key = ? where name = ?")) {
            update.setString(1, name);
            update.setString(2, name);
            update.setString(3, placeholder);
            assertThat(update.executeUpdate()).isOne();
        }
    }
}
