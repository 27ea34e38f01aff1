package io.latchkey.definition;

import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.admin.Calls;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.wire.Digests;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Applying an API's definition over HTTP. */
class DefinitionsIT {
    private static final String ORDERS = """
            title: Orders
            personalTokens: {enabled: yes}
            roles:
              - name: Partner
                grants: [{resource: "orders/**", permissions: [read]}]
                limits: [{name: daily, requests: 5000, per: day}]
            filters:
              - {name: live, filter: "equal(active:true)"}
            issuers:
              - name: ci
                issuer: http://127.0.0.1:1
                audience: latchkey
                rules: [{claims: {repository_id: 123}, roles: [Partner]}]
            users:
              - {name: ada, password: first password, roles: [Partner]}
            tokens:
              - name: reports
                sha256: %s
                roles: [Partner]
                allowedAddresses: [0.0.0.0/0, "::/0", 192.0.2.1]
              - {name: billing, apikey: billing-value, roles: [Read only]}
            """.formatted(Digests.sha256Hex("reports-value"));

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final String name = "defined/" + UUID.randomUUID();
    private final String path = "/apis/" + name;
    private final Protocol client = new Protocol(server, "/rest/" + name + "/v1");

    @Test
    void applyRepeatEditDryRunApplyAndPrune() {
        assertThat(changes(ORDERS, "?dryRun=true")).hasSize(7);
        expect(404, admin.request().get(path));
        assertThat(changes(ORDERS, ""))
                .containsExactly(
                        "create api " + name,
                        "create role Partner",
                        "create filter live",
                        "create token reports",
                        "create token billing",
                        "create issuer ci",
                        "create user ada");
        String signOn = client.signOn("ada", "first password").path("apikey");
        String byHand = admin.create(path + "/tokens", "{`name`: `by hand`}").getString("apikey");
        String stored = storedRows();

        assertThat(changes(ORDERS, "?prune=true")).isEmpty();
        for (String type : List.of("application/yaml", "application/json")) {
            String written =
                    admin.request().accept(type).get(path + "/definition").asString();
            assertThat(written)
                    .contains("reports", "Partner")
                    .doesNotContain("by hand", "first password", "argon2", "billing-value", "sha256");
            assertThat(changes(written, "?prune=true")).isEmpty();
        }
        assertThat(storedRows()).as("nothing was written or audited").isEqualTo(stored);

        String edited = ORDERS.replace("title: Orders\n", "")
                .replace("5000", "9000")
                .replaceAll(".*billing.*\n", "")
                .replaceAll("filters:\n.*\n", "");
        List<String> planned = changes(edited, "?dryRun=true&prune=true");
        assertThat(planned)
                .containsExactly("update api " + name + " title", "update role Partner limits", "delete token billing");
        assertThat(storedRows()).isEqualTo(stored);
        assertThat(changes(edited, "")).isEqualTo(planned.subList(0, 2));
        assertThat(statuses("billing-value")).containsOnly(200);
        assertThat(changes(edited, "?prune=true")).isEqualTo(planned.subList(2, 3));
        assertThat(statuses("billing-value", "reports-value", byHand, signOn)).containsExactly(401, 200, 200, 200);
        assertThat(admin.get(path + "/roles").getList("items.name"))
                .containsExactly("Full access", "Partner", "Read only");

        assertThat(changes(ORDERS.replace("first password", "next password"), ""))
                .contains("create token billing", "update user ada password");
        assertThat(statuses("billing-value", signOn)).containsExactly(200, 401);
    }

    @Test
    void whatWasDisabledStaysSoUnlessADefinitionDisabledIt() {
        String off = "active: false\n"
                + ORDERS.replace("name: billing,", "name: billing, active: false,")
                        .replace("name: ada,", "name: ada, active: false,");
        changes(off, "");
        assertThat(changes(ORDERS, "")).hasSize(3);
        assertThat(statuses("billing-value")).containsOnly(200);

        client.disable("billing-value");
        admin.patch(path + "/users/ada", "{`active`: false}");
        admin.patch(path, "{`active`: false}");
        changes(off, "");

        assertOnlyWarns(
                ORDERS, "API " + name + " was deactivated", "token billing was disabled", "user ada was deactivated");
        admin.patch(path, "{`active`: true}");
        assertThat(changes("users: []\ntokens: []\n", "?prune=true"))
                .contains("delete token billing", "delete user ada");
        assertThat(changes(ORDERS.replace("name: billing", "name: renamed"), ""))
                .contains("create token reports")
                .noneMatch(change -> change.matches(".* (renamed|ada)"));
        assertThat(statuses("billing-value")).containsOnly(401);
    }

    @Test
    void whatWasDeletedRotatedOrGivenANewPasswordStaysSo() {
        changes(ORDERS, "");
        List<Long> ids = admin.get(path + "/tokens?sysorder=id").getList("items.id", Long.class);
        String rotated =
                admin.post(path + "/tokens/" + ids.get(0) + "/rotate", "{}").getString("apikey");
        admin.delete(path + "/tokens/" + ids.get(1));
        admin.delete(path + "/issuers/ci");
        expect(200, client.changePassword("ada", "first password", "her own password"));

        assertOnlyWarns(
                ORDERS,
                "token reports was rotated",
                "token billing was deleted",
                "issuer ci was deleted",
                "user ada was given a new password");
        assertThat(changes(ORDERS.replace("name: billing", "name: renamed"), ""))
                .isEmpty();
        assertThat(statuses("reports-value", "billing-value", rotated)).containsExactly(401, 401, 200);
        expect(200, client.signOn("ada", "her own password"));

        assertThat(changes(ORDERS.replace("first password", "her own password"), ""))
                .isEmpty();
        assertThat(changes(ORDERS, "")).containsExactly("update user ada password");
        admin.delete(path + "/users/ada");
        assertThat(changes(ORDERS, "")).isEmpty();
        admin.create(path + "/users", "{`name`: `ada`, `password`: `made by hand`, `roles`: [`Partner`]}");
        assertThat(changes(ORDERS, "")).isEmpty();
        expect(401, client.signOn("ada", "first password"));
        admin.delete(path);
        assertOnlyWarns(ORDERS, "API " + name + " was deleted");
        expect(404, admin.request().get(path));
    }

    @Test
    void anExpirationBroughtForwardAndARevocationOfADisabledTokenStayToo() {
        changes(ORDERS.replace("name: billing,", "name: billing, active: false,"), "");
        client.disable("billing-value");
        admin.patch(
                path + "/tokens/" + client.whoami("Bearer reports-value").path("tokenId"),
                "{`expiration`: `2001-01-01`}");

        assertOnlyWarns(ORDERS, "token reports was made to expire sooner", "token billing was disabled");
        assertThat(statuses("reports-value", "billing-value")).containsOnly(401);
    }

    @Test
    void aStalledUploadHoldsUpNoOtherApply() throws IOException {
        try (var stalled = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            stalled.setSoTimeout(30_000);
            stalled.getOutputStream()
                    .write(("PUT /admin/v1" + path + "x/definition HTTP/1.1\r\nHost: a\r\nX-API-Key: " + admin.token()
                                    + "\r\nExpect: 100-continue\r\nContent-Length: 100\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(new String(stalled.getInputStream().readNBytes(12), UTF_8))
                    .as("it is being read")
                    .isEqualTo("HTTP/1.1 100");

            assertThat(changes("title: a", "")).hasSize(1);
        }
    }

    @Test
    void anAbsentSecretIsKeptAndGoesToNoNewAddress() {
        String ldap =
                "upstream: http://127.0.0.1:1\n%sprovider:\n  type: ldap\n  settings: {url: 'ldaps://127.0.0.1:1', userBaseDn: dc=a, bindDn: cn=a%s}\n";
        String withSecrets = ldap.formatted("upstreamHeaders: {X-Key: s3cret}\n", ", bindPassword: s3cret");
        changes(withSecrets, "");

        assertThat(changes(ldap.formatted("", ""), "")).isEmpty();
        assertThat(changes(admin.request().get(path + "/definition").asString(), ""))
                .isEmpty();
        assertThat(changes(withSecrets, "")).isEmpty();
        expectFault(
                400,
                "upstreamHeaders",
                put(ldap.formatted("", "").replace("http://127.0.0.1:1", "http://127.0.0.1:2"), ""));
        expectFault(
                400,
                "provider.settings.bindPassword",
                put(ldap.formatted("", "").replace("ldaps://127.0.0.1:1", "ldaps://127.0.0.1:2"), ""));
    }

    @Test
    void aFailedApplyNamesItsLineAndChangesNothing() {
        changes(ORDERS, "");
        String stored = storedRows();
        String edited = ORDERS.replace("Orders", "Other");

        Map.of(
                        edited.replace("password, roles: [Partner]", "password, roles: [Nobody]"),
                        "Line 15: users[0].roles[0]: there is no role Nobody",
                        edited.replace("title", "titel"),
                        "Line 1: titel: is not a known field",
                        edited.replace("name: billing", "name: reports"),
                        "Line 21: tokens[1].name: is that of an earlier token",
                        edited.replace("billing-value", "reports-value"),
                        "Line 21: tokens[1].apikey: a token of this API already has",
                        edited + "  - name: new",
                        "Line 22: tokens[2].sha256: is required",
                        edited.replace("first password", "short"),
                        "Line 15: users[0].password: must be 8",
                        edited + "name: other",
                        "Line 22: name: is not that of the URL")
                .forEach((text, message) ->
                        assertThat(put(text, "").<String>path("errorMessage")).startsWith(message));
        expectFault(400, "dryrun", put(edited, "?dryrun=true"));
        assertThat(storedRows()).isEqualTo(stored);
    }

    @Test
    void theSchemaAcceptsADefinitionAndFindsAMistake() {
        changes(ORDERS, "");
        String definition = admin.request().get(path + "/definition").asString();
        Function<String, Programs.Result> validate = json -> Programs.run(
                Programs.nodeProject("kubernetes"),
                Map.of(
                        "SCHEMA",
                        server.request().get("/schemas/definition.json").asString(),
                        "JSON",
                        json),
                "node",
                "--input-type=commonjs",
                "-e",
                "const ajv = new (require('ajv'))({allowUnionTypes: true}); ajv.validate(JSON.parse(process.env.SCHEMA), JSON.parse(process.env.JSON)); console.log(ajv.errorsText())");

        assertThat(validate.apply(definition).successfulOutput()).startsWith("No errors");
        assertThat(validate.apply(definition.replace("\"day\"", "\"week\"")).successfulOutput())
                .contains("roles/1/limits/0/per");
    }

    private void assertOnlyWarns(String definition, String... warnings) {
        JsonPath reply = expect(200, put(definition, ""));
        assertThat(reply.getList("changes")).isEmpty();
        assertThat(reply.<String>getList("warnings"))
                .zipSatisfy(
                        List.of(warnings),
                        (warning, part) -> assertThat(warning).contains(part));
    }

    private Response put(String definition, String query) {
        return admin.request()
                .contentType("application/yaml")
                .body(definition.getBytes(UTF_8))
                .put(path + "/definition" + query);
    }

    private List<String> changes(String definition, String query) {
        return expect(200, put(definition, query))
                .getList("changes.collect { ([it.action, it.kind, it.name] + it.fields).join(' ') }");
    }

    private List<Integer> statuses(String... tokens) {
        return Stream.of(tokens)
                .map(token -> client.whoami("Bearer " + token).statusCode())
                .toList();
    }

    /** The transaction that last wrote each row. */
    private String storedRows() {
        String api = "(select id from api where account || '/' || name = '" + name + "')";
        return Postgres.query(
                server.databaseUrl(),
                Stream.of("api_role", "named_filter", "api_issuer", "api_user", "definition")
                        .map(table -> "select xmin::text from " + table + " where api_id = " + api)
                        .collect(Collectors.joining(
                                " union all ",
                                "select string_agg(xmin, ' ' order by xmin) from (",
                                " union all select xmin::text from api where id = " + api
                                        + " union all select xmin::text from audit where api = '" + name
                                        + "') as versions")));
    }
}
