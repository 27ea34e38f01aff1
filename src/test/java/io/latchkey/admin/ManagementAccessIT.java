package io.latchkey.admin;

import static io.latchkey.admin.Calls.ADMIN_API;
import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Who may use the management API, and what it records of them. */
class ManagementAccessIT {
    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin().createApi();

    private record Operation(String method, String path) {}

    @Test
    void anAuditorReadsEverythingAndChangesNothing() {
        var auditor = new Calls(
                server,
                admin.create(ADMIN_API + "/tokens", "{`name`: `audit`, `roles`: [`Auditor`]}")
                        .getString("apikey"));

        assertThat(operations())
                .allSatisfy(
                        operation -> expect(operation.method().equals("get") ? 200 : 403, call(auditor, operation)));
    }

    @Test
    void aTokenOfAnotherApiOrWithoutARoleCanDoNothing() {
        api.createRole("Administrator", "**", "read", "insert", "update", "delete");
        var outsider = new Calls(
                server,
                api.createToken(Map.of("roles", List.of("Administrator"))).value());
        var roleless = new Calls(
                server, admin.create(ADMIN_API + "/tokens", "{`name`: `none`}").getString("apikey"));

        assertThat(operations()).allSatisfy(operation -> {
            expect(401, call(outsider, operation));
            expect(403, call(roleless, operation));
        });
        expect(401, admin.whoami(server.admin().createApi(), outsider.token()));
        expect(401, admin.whoami(api, admin.token()));
    }

    @Test
    void everyCredentialFormButTheUrlWorks() {
        String apis = "/admin/v1/apis";

        expect(
                200,
                server.request()
                        .auth()
                        .preemptive()
                        .basic("admin", Server.ADMIN_PASSWORD)
                        .get(apis));
        expect(
                200,
                server.request()
                        .header("Authorization", "CALiveAPICreator " + admin.token() + ":1")
                        .get(apis));
        expect(200, server.request().header("X-API-Key", admin.token()).get(apis));
        expect(401, server.request().get(apis + "?auth=" + admin.token() + ":1"));
    }

    @Test
    void eachChangeIsAuditedWithoutItsSecrets() {
        api.createUser("ada", "first password");
        TestApi.Token token = api.createToken(Map.of("apikey", "a-chosen-value"));
        String path = api.adminPath() + "/tokens/" + token.id();
        admin.patch(api.adminPath() + "/users/ada", "{`password`: `second password`, `email`: `a@example.com`}");
        String rotated = admin.post(path + "/rotate", "{}").getString("apikey");
        admin.patch(path, "{`active`: false}");
        admin.delete(api.adminPath());

        JsonPath trail =
                admin.get("/audit?sysfilter=" + encode("equal(api:'" + api.account() + "/" + api.name() + "')"));

        assertThat(trail.getList("items.action"))
                .containsExactly(
                        "api.delete",
                        "token.disable",
                        "token.rotate",
                        "user.update",
                        "token.create",
                        "user.create",
                        "api.create");
        assertThat(trail.<String, Object>getMap("items[3]"))
                .containsEntry("actor", "admin")
                .containsEntry("address", "127.0.0.1")
                .containsEntry("target", "ada")
                .containsEntry("outcome", "success")
                .containsEntry("detail", "email, password");
        assertThat(trail.prettify()).doesNotContain("first password", "second password", token.value(), rotated);
        expect(405, admin.send("POST", "/audit", "{}"));
    }

    @Test
    void aChangeThatCannotBeAuditedIsNotMade() throws SQLException {
        try (Connection database = server.sql();
                Statement sql = database.createStatement()) {
            sql.execute("alter table audit add constraint refuse_one check (target <> 'unrecordable') not valid");
            try {
                assertThat(admin.send("POST", api.adminPath() + "/roles", "{`name`: `unrecordable`}")
                                .statusCode())
                        .isGreaterThanOrEqualTo(500);
            } finally {
                sql.execute("alter table audit drop constraint refuse_one");
            }
        }
        expect(404, admin.request().get(api.adminPath() + "/roles/unrecordable"));
    }

    /** Every described management operation, aimed at items that exist and are all named byName. */
    private List<Operation> operations() {
        api.createRole("byName", "**", "read");
        api.createUser("byName", "long enough");
        admin.create(
                api.adminPath() + "/issuers", "{`name`: `byName`, `issuer`: `http://127.0.0.1:1`, `audience`: `a`}");
        String id = Long.toString(api.createToken(Map.of()).id());
        Map<String, Map<String, Object>> paths =
                server.request().get("/q/openapi?format=json").jsonPath().getMap("paths");
        List<Operation> operations = new ArrayList<>();
        paths.forEach((template, item) -> item.keySet().stream()
                .filter(method -> template.startsWith("/admin/v1/") && !method.equals("parameters"))
                .map(method -> new Operation(
                        method,
                        template.substring("/admin/v1".length())
                                .replace("/apis/{account}/{api}", api.adminPath())
                                .replace("{name}", "byName")
                                .replace("{id}", id)))
                .forEach(operations::add));
        assertThat(operations).hasSizeGreaterThanOrEqualTo(29);
        return operations;
    }

    private static Response call(Calls caller, Operation operation) {
        return caller.send(
                operation.method().toUpperCase(Locale.ROOT),
                operation.path(),
                operation.method().startsWith("p") ? "{}" : "");
    }
}
