package io.latchkey.portal;

import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.admin.Calls;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tokens that users make for themselves. */
class PersonalTokensIT {
    private static final String PASSWORD = "ada's password";

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin()
            .createApi(Map.of(
                    "tokenPrefix",
                    "acme",
                    "personalTokens",
                    Map.of("enabled", true, "maxPerUser", 3, "maxLifetimeSeconds", 3600)));
    private final Protocol client = new Protocol(server, api.rest());
    private final String user = api.adminPath() + "/users/ada";
    private final String ada = signOn("ada", "Read only", "Full access");

    @Test
    void aUserMakesListsAndDeletesOnlyTheirOwn() {
        JsonPath first = make(ada, "{`name`: `script`, `roles`: [`Read only`]}");
        JsonPath second = make(ada, "{`name`: `all`}");
        String eve = signOn("eve");

        assertThat(first.getString("apikey")).startsWith("acme_").endsWith(first.getString("hint"));
        assertThat(whoami(first).jsonPath().<String, Object>getMap(""))
                .containsEntry("userIdentifier", "ada")
                .containsEntry("roleNames", List.of("Read only"));
        assertThat(second.getList("roles")).containsExactly("Read only", "Full access");
        JsonPath page = expect(200, as(ada).get("/@keys?pagesize=1"));
        assertThat(page.prettify()).contains("\"all\"").doesNotContain("apikey");
        assertThat(expect(200, as(ada).get(page.getString("next"))).getList("items.name"))
                .containsExactly("script");
        assertThat(expect(200, as(eve).get("/@keys")).getList("items")).isEmpty();

        expect(404, as(eve).delete("/@keys/" + first.getLong("id")));
        expect(404, as(ada).delete("/@keys/" + client.whoami(ada).path("tokenId")));
        expect(204, as(ada).delete("/@keys/" + first.getLong("id")));
        assertThat(List.of(whoami(first).statusCode(), whoami(second).statusCode()))
                .containsExactly(401, 200);
    }

    @Test
    void tooMuchIsRefusedWithWhatIsAllowedAlsoInARace() {
        api.createRole("Owner", "**", "read");

        assertThat(expect(400, post(ada, "{`name`: `a`, `roles`: [`Owner`]}")).getString("errorMessage"))
                .endsWith("you have Read only, Full access");
        assertThat(expect(400, post(ada, "{`name`: `a`, `expiration`: `2999-01-01`}"))
                        .getString("errorMessage"))
                .contains("at most 3600 seconds");
        expectFault(400, "expiration", post(ada, "{`name`: `a`, `expiration`: `2001-01-01`}"));
        expectFault(400, "name", post(ada, "{}"));
        expectFault(400, "globals", post(ada, "{`name`: `a`, `globals`: {}}"));
        List<Response> raced = Protocol.inParallel(10, i -> post(ada, "{`name`: `a`}"));
        assertThat(raced)
                .filteredOn(reply -> reply.statusCode() != 201)
                .hasSize(7)
                .allMatch(reply -> reply.asString().contains("at most 3 working tokens"));
    }

    @Test
    void itOutlivesAPasswordChangeLosesRolesAndEndsWithItsUser() {
        JsonPath key = make(ada, "{`name`: `a`}");
        expect(200, client.changePassword("ada", PASSWORD, "another password"));
        admin.patch(user, "{`password`: `a third password`, `roles`: [`Read only`]}");
        admin.patch(user, "{`roles`: [`Read only`, `Full access`]}");

        assertThat(whoami(key).<List<String>>path("roleNames")).containsExactly("Read only");
        expect(401, post(ada, "{`name`: `b`}"));
        for (Runnable end : List.<Runnable>of(
                () -> admin.post(api.adminPath() + "/tokens/disable", "{`userIdentifier`: `ada`}"),
                () -> {
                    admin.patch(user, "{`active`: false}");
                    admin.patch(user, "{`active`: true}");
                },
                () -> admin.delete(user))) {
            JsonPath next = make(Protocol.basic("ada", "a third password"), "{`name`: `next`}");
            expect(200, whoami(next));
            end.run();
            expect(401, whoami(next));
        }
        assertThat(expect(200, as(signOn("ada")).get("/@keys")).getList("items"))
                .as("a new user of that name")
                .isEmpty();
    }

    @Test
    void onlyASignOnWithAPasswordAndAllItsRolesMayManageThem() {
        JsonPath key = make(ada, "{`name`: `a`}");
        String narrowed = client.request()
                .formParams(
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        "ada",
                        "client_secret",
                        PASSWORD,
                        "scope",
                        "Read%20only")
                .urlEncodingEnabled(true)
                .post("/@token")
                .path("access_token");

        for (String token : List.of(
                key.getString("apikey"),
                narrowed,
                api.createToken(Map.of("userIdentifier", "ada")).value())) {
            expect(403, post("Bearer " + token, "{`name`: `b`}"));
            expect(403, as("Bearer " + token).get("/@keys"));
            expect(403, as("Bearer " + token).delete("/@keys/" + key.getLong("id")));
        }
        // What another site's form can send, with the Basic credentials that a browser adds.
        expect(
                415,
                as(Protocol.basic("ada", PASSWORD))
                        .contentType("text/plain")
                        .body("{\"name\": \"b\"}")
                        .post("/@keys"));
        expect(405, as(ada).header("X-HTTP-Method-Override", "DELETE").post("/@keys/" + key.getLong("id")));
    }

    @Test
    void itSharesItsUsersLimitsEvenThoseOfARoleThatItLacks() {
        admin.patch(
                api.adminPath() + "/roles/Full%20access",
                "{`limits`: [{`name`: `credits`, `requests`: 2, `per`: `lifetime`}]}");
        String key =
                "Bearer " + make(ada, "{`name`: `a`, `roles`: [`Read only`]}").getString("apikey");

        assertThat(Stream.of(ada, key, key)
                        .map(credential -> as(credential).get("/orders").statusCode()))
                .containsExactly(404, 404, 429);
        admin.patch(
                api.adminPath() + "/tokens/" + client.whoami(ada).path("tokenId"),
                "{`limits`: [{`name`: `credits`, `requests`: 1, `per`: `lifetime`}]}");
        expect(403, post(ada, "{`name`: `with a fresh count`}"));
    }

    @Test
    void thePortalServesNothingOfTheConsoleAndGoesWithTheSetting() {
        assertThat(client.request().get("/@portal").header("Content-Security-Policy"))
                .contains("default-src 'none'");
        assertThat(client.request().get("/@portal/settings").<Integer>path("maxPerUser"))
                .isEqualTo(3);
        assertThat(Stream.of(
                                "ui/form.js",
                                "lib/uplot/uplot.js",
                                "client/session.js",
                                "pages/apis.js",
                                "index.html",
                                "ui/..%2Findex.html")
                        .map(file -> client.request().get("/@portal/" + file).statusCode()))
                .containsExactly(200, 200, 404, 404, 404, 404);

        admin.patch(api.adminPath(), "{`personalTokens`: {`enabled`: false}}");

        assertThat(List.of(client.request().get("/@portal"), as(ada).get("/@keys"), post(ada, "{`name`: `a`}")))
                .allMatch(reply -> reply.statusCode() == 404);
        assertThat(admin.get(api.adminPath()).getInt("personalTokens.maxPerUser"))
                .isEqualTo(3);
    }

    private String signOn(String name, String... roles) {
        api.createUser(name, PASSWORD, roles);
        return "Bearer " + api.signOn(name, PASSWORD);
    }

    private RequestSpecification as(String authorization) {
        return client.request().header("Authorization", authorization);
    }

    private Response post(String authorization, String json) {
        return as(authorization)
                .contentType("application/json")
                .body(json.replace('`', '"'))
                .post("/@keys");
    }

    private JsonPath make(String authorization, String json) {
        return expect(201, post(authorization, json));
    }

    private Response whoami(JsonPath key) {
        return client.whoami("Bearer " + key.getString("apikey"));
    }
}
