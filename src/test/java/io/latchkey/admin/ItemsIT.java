package io.latchkey.admin;

import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static io.latchkey.admin.Calls.together;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Creating, reading, editing and deleting APIs, roles and users. */
class ItemsIT {
    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin().createApi();

    @Test
    void aNewApiHasTheDefaults() {
        assertThat(admin.get(api.adminPath()).<String, Object>getMap(""))
                .containsEntry("versions", List.of("v1"))
                .containsEntry("active", true)
                .containsEntry("provider", Map.of("type", "built-in", "settings", Map.of()))
                .containsEntry("basicEnabled", true)
                .containsEntry("urlTokenEnabled", false)
                .containsEntry("tokenLifetimeSeconds", 86_400);
        assertThat(admin.get(api.adminPath() + "/roles").getList("items.name"))
                .containsExactly("Full access", "Read only");
        assertThat(admin.get(api.adminPath() + "/filters/byName").getString("filter"))
                .isEqualTo("like_uc(name:{name})");
    }

    @Test
    void aPatchKeepsAbsentFieldsMergesObjectsAndResetsNulls() {
        String user = api.adminPath() + "/users/ada";
        Map<String, Object> expected =
                admin.create(api.adminPath() + "/users", """
                {`name`: `ada`, `password`: `long enough`, `email`: `a@example.com`, `fullName`: `Ada`,
                 `roles`: [`Read only`], `globals`: {`region`: `EU`, `tier`: `gold`}}""").getMap("");
        assertThat(expected).doesNotContainKey("password");
        expected.put("email", null);
        expected.put("globals", Map.of("region", "EU", "floor", "3"));

        Response reply = admin.request()
                .contentType("application/merge-patch+json")
                .body("{\"email\": null, \"globals\": {\"tier\": null, \"floor\": 3}}".getBytes(UTF_8))
                .patch(user);

        assertThat(expect(200, reply).<String, Object>getMap("")).isEqualTo(expected);
        assertThat(admin.get(user).<String, Object>getMap("")).isEqualTo(expected);
        assertThat(api.signOn("ada", "long enough")).hasSize(32);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Read/Write", "50% a+b; c?d#e", "%2F", "größe 🔑", "a\\b/../c"})
    void anyNameCanBeAddressedThroughItsLocation(String name) {
        Map<String, Map<String, String>> bodies = Map.of(
                "/roles", Map.of("name", name),
                "/users", Map.of("name", name, "password", "long enough"),
                "/filters", Map.of("name", name, "filter", "equal(name:{n})"));
        bodies.forEach((collection, body) -> {
            String path = api.adminPath() + collection + "/" + encode(name);
            Response created = admin.request().body(body).post(api.adminPath() + collection);

            assertThat(created.header("Location")).isEqualTo(server.url() + "/admin/v1" + path);
            assertThat(admin.get(path).getString("name")).isEqualTo(name);
        });
    }

    @Test
    void deletingARoleInUseTakesItAwayForGood() {
        api.createRole("Clerk", "orders/**", "read");
        api.createUser("ada", "long enough", "Clerk", "Read only");
        TestApi.Token token = api.createToken(Map.of("roles", List.of("Clerk")));
        assertThat(expect(200, admin.whoami(api, token.value())).getList("roleNames"))
                .containsExactly("Clerk");

        admin.delete(api.adminPath() + "/roles/Clerk");
        api.createRole("Clerk", "**", "read", "delete");

        assertThat(expect(200, admin.whoami(api, token.value())).getList("roleNames"))
                .isEmpty();
        assertThat(admin.get(api.adminPath() + "/tokens/" + token.id()).getList("roles"))
                .isEmpty();
        assertThat(admin.get(api.adminPath() + "/users/ada").getList("roles")).containsExactly("Read only");
    }

    @Test
    void aRenamedRoleStaysWithItsHolders() {
        String token = api.createToken(Map.of("roles", List.of("Read only"))).value();

        admin.patch(api.adminPath() + "/roles/Read%20only", "{`name`: `Viewer`}");

        assertThat(expect(200, admin.whoami(api, token)).getList("roleNames")).containsExactly("Viewer");
        expectFault(409, "name", admin.send("PATCH", api.adminPath() + "/roles/Viewer", "{`name`: `Full access`}"));
    }

    @Test
    void aNewPasswordOrADeletionEndsAUsersSignOns() {
        api.createUser("ada", "long enough");
        String first = api.signOn("ada", "long enough");

        admin.patch(api.adminPath() + "/users/ADA", "{`password`: `another one`}");
        expect(401, admin.whoami(api, first));
        String second = api.signOn("ada", "another one");

        admin.delete(api.adminPath() + "/users/ada");
        expect(401, admin.whoami(api, second));
        expect(404, admin.request().get(api.adminPath() + "/users/ada"));
    }

    @Test
    void anApiMadeAgainInheritsNothing() {
        String token = api.createToken(Map.of()).value();
        expect(200, admin.whoami(api, token));

        admin.delete(api.adminPath());
        expect(404, admin.request().get(api.adminPath() + "/tokens"));
        server.admin().createApi(Map.of("name", api.name()));

        expect(401, admin.whoami(api, token));
        assertThat(admin.get(api.adminPath() + "/tokens").getList("items")).isEmpty();
    }

    @Test
    void aStaleIfMatchChangesNothing() {
        String read = admin.request().get(api.adminPath()).header("ETag");
        Response first = admin.request()
                .header("If-Match", read)
                .body(Map.of("title", "first"))
                .patch(api.adminPath());
        expect(200, first);

        expect(
                412,
                admin.request()
                        .header("If-Match", read)
                        .body(Map.of("title", "second"))
                        .patch(api.adminPath()));
        expect(412, admin.request().header("If-Match", read).delete(api.adminPath()));

        Response now = admin.request().get(api.adminPath());
        assertThat(now.jsonPath().getString("title")).isEqualTo("first");
        assertThat(now.header("ETag")).isEqualTo(first.header("ETag"));
    }

    @Test
    void ofEditsWithTheSameIfMatchExactlyOneWins() {
        String role = api.adminPath() + "/roles/Read%20only";
        String read = admin.request().get(role).header("ETag");

        List<Integer> statuses = together(IntStream.range(0, 6)
                .<Supplier<Integer>>mapToObj(i -> () -> admin.request()
                        .header("If-Match", read)
                        .body(Map.of("description", "d" + i))
                        .patch(role)
                        .statusCode())
                .toList());

        assertThat(statuses).containsExactlyInAnyOrder(200, 412, 412, 412, 412, 412);
    }

    @Test
    void editsOfDifferentFieldsAtOnceAreAllKept() {
        String token = api.adminPath() + "/tokens/" + api.createToken(Map.of()).id();
        List<String> patches = List.of(
                "{`active`: false}",
                "{`description`: `d`}",
                "{`roles`: [`Read only`]}",
                "{`globals`: {`a`: `1`}}",
                "{`globals`: {`b`: `2`}}",
                "{`globals`: {`c`: `3`}}");

        together(patches.stream()
                .<Supplier<JsonPath>>map(patch -> () -> admin.patch(token, patch))
                .toList());

        assertThat(admin.get(token).<String, Object>getMap(""))
                .containsEntry("active", false)
                .containsEntry("description", "d")
                .containsEntry("roles", List.of("Read only"))
                .containsEntry("globals", Map.of("a", "1", "b", "2", "c", "3"));
    }

    @Test
    void ofCreationsOfOneNameAtOnceExactlyOneWins() {
        Supplier<Integer> create =
                () -> admin.send("POST", api.adminPath() + "/tokens", "{`name`: `t`, `apikey`: `same`}")
                        .statusCode();

        assertThat(together(Collections.nCopies(4, create))).containsExactlyInAnyOrder(201, 409, 409, 409);
    }
}
