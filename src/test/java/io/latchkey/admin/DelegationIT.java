package io.latchkey.admin;

import static io.latchkey.admin.Calls.ADMIN_API;
import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Administrators of less than everything. */
class DelegationIT {
    private static final String ALL = "[`read`, `insert`, `update`, `delete`]";
    private static final String KEYS = "/rest/abl/admin/v2/apikeys";

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final String account = "team" + UUID.randomUUID();
    private final TestApi own = server.admin()
            .createApi(Map.of("account", account, "name", "own", "upstream", "http://127.0.0.1:1/{version}"));
    private final String secret = "secret" + UUID.randomUUID();
    private final TestApi other = server.admin().createApi(Map.of("account", secret, "name", secret));

    /** It takes its operations from the OpenAPI description, so that a later endpoint cannot forget. */
    @Test
    void anAdministratorOfOneApiFindsNothingOfAnotherReadOrChangedByAnyOperation() {
        Calls team = holderOf(grant("apis/" + account + "/own/**", ALL));
        for (TestApi api : List.of(own, other)) {
            api.createRole("byName", "**", "read");
            api.createUser("byName", "long enough");
            admin.create(
                    api.adminPath() + "/issuers",
                    "{`name`: `byName`, `issuer`: `http://127.0.0.1:1`, `audience`: `a`}");
        }
        long id = other.createToken(Map.of("name", secret, "userIdentifier", "byName"))
                .id();
        String before = stateOf(other);
        Map<String, Map<String, Object>> paths =
                server.request().get("/q/openapi?format=json").jsonPath().getMap("paths");
        var walked = new AtomicInteger();

        paths.forEach((template, item) -> item.keySet().stream()
                .filter(method -> template.startsWith("/admin/") && !method.equals("parameters"))
                .forEach(method -> {
                    walked.incrementAndGet();
                    String path = template.substring("/admin/v1".length())
                            .replace("{name}", "byName")
                            .replace("{id}", "" + id);
                    Function<String, Response> call = name -> team.send(
                            method.toUpperCase(Locale.ROOT), aimedAt(name, path), bodyFor(name, method, path));
                    Response existing = call.apply(secret + "/" + secret);
                    Response absent = call.apply("absent/absent");

                    if (path.contains("{api}") || !method.equals("get")) {
                        assertThat(existing.statusCode())
                                .as(method + template + existing.asString())
                                .isEqualTo(403);
                        assertThat(existing.asString().replace(secret, "absent"))
                                .as(method + template)
                                .isEqualTo(absent.asString());
                    } else {
                        assertThat(expect(200, existing).prettify())
                                .as(template)
                                .doesNotContain(secret, "default/demo");
                    }
                    if (path.contains("{api}") && !(method.equals("delete") && path.endsWith("{api}"))) {
                        // Its own API's URLs, with the other's token id.
                        Response inOwn = call.apply(account + "/own");
                        assertThat(inOwn.statusCode())
                                .as(method + template + inOwn.asString())
                                .isNotIn(401, 500);
                        assertThat(inOwn.asString()).doesNotContain(secret);
                    }
                }));

        assertThat(walked).hasValueGreaterThanOrEqualTo(42);
        assertThat(stateOf(other)).isEqualTo(before);
        assertThat(team.get("/apis").getList("items.name")).containsExactly("own");
        assertThat(team.get("/audit").getList("items.api")).isNotEmpty().containsOnly(account + "/own");
    }

    @Test
    void noSpellingOfAPathLeadsToAnotherApi() {
        Calls team = holderOf(grant("apis/" + account + "/own/**", ALL) + "," + grant("apis/*/*/filters/**", ALL));
        String there = secret + "/" + secret;
        for (String path : List.of(
                own.adminPath() + "/../../" + there,
                own.adminPath() + "/%2e%2e/%2E%2E/" + there,
                own.adminPath() + "/..;/..;/" + there,
                own.adminPath() + "%2F..%2F..%2F" + there,
                "/apis//" + there,
                "/apis;" + account + "/" + there,
                "/apis/" + there + ";/filters/../tokens",
                "/apis/" + there + "/tokens;/filters",
                "/apis/" + secret + "%2F" + secret + "/tokens/filters")) {
            assertThat(team.request().get(path).statusCode()).as(path).isIn(400, 403, 404);
        }
        for (String path : List.of(
                "/apis/abl/admin/filters",
                "/apis/%61bl/admin/filters",
                "/apis/abl;a/admin/filters",
                "/apis/abl//admin/filters/")) {
            assertThat(team.send("POST", path, "{`name`: `f`, `filter`: `equal(name:'a')`}")
                            .statusCode())
                    .as(path)
                    .isIn(403, 404);
        }
    }

    @Test
    void noGrantLeadsToMorePowerAndEachTryIsAudited() {
        Calls everything = holderOf(grant("**", ALL));
        admin.create(own.adminPath() + "/issuers", "{`name`: `idp`, `issuer`: `http://127.0.0.1:1`, `audience`: `a`}");

        expect(403, everything.send("POST", ADMIN_API + "/tokens", "{`name`: `me`, `roles`: [`Administrator`]}"));
        expect(403, everything.send("PATCH", ADMIN_API + "/users/admin", "{`password`: `now it is mine`}"));
        expect(403, everything.send("PUT", ADMIN_API + "/definition", "title: mine"));
        long id = admin.create(
                        ADMIN_API + "/tokens",
                        "{`name`: `all`, `userIdentifier`: `" + secret + "`, `roles`: [`Administrator`]}")
                .getLong("id");
        for (String spelling : List.of(
                "/apis/abl/admin",
                "/apis/abl;/admin",
                "/apis/abl/admin;x",
                "/apis;/abl/admin",
                "/apis/abl/admin/;",
                "/apis/%61bl/admin")) {
            assertThat(everything
                            .send("POST", spelling + "/tokens/" + id + "/rotate", "{}")
                            .statusCode())
                    .as(spelling)
                    .isIn(403, 404);
            assertThat(everything
                            .send("POST", spelling + "/tokens/disable", "{`userIdentifier`: `" + secret + "`}")
                            .statusCode())
                    .as(spelling)
                    .isIn(403, 404);
        }
        admin.delete(ADMIN_API + "/tokens/" + id);
        admin.patch(other.adminPath(), "{`upstreamHeaders`: {`X-Key`: `right`}}");
        for (String guess : List.of("right", "wrong")) {
            expectFault(
                    403,
                    "upstreamHeaders",
                    everything.send(
                            "PUT", other.adminPath() + "/definition", "upstreamHeaders: {X-Key: " + guess + "}"));
            expectFault(
                    403,
                    "upstreamHeaders",
                    everything.send("PATCH", other.adminPath(), "{`upstreamHeaders`: {`X-Key`: `" + guess + "`}}"));
        }
        Map.of(
                        "upstream", "{`upstream`: `http://127.0.0.1:2`}",
                        "upstreamHeaders", "{`upstreamHeaders`: {`X-Tenant`: `other`}}",
                        "versions", "{`versions`: [`other`]}",
                        "provider", "{`provider`: {`type`: `javascript`, `settings`: {`script`: `while (true) {}`}}}")
                .forEach((field, patch) -> expectFault(403, field, everything.send("PATCH", own.adminPath(), patch)));
        expectFault(
                403,
                "upstream",
                everything.send("POST", "/apis", "{`account`: `a`, `name`: `b`, `upstream`: `http://127.0.0.1:2`}"));
        expectFault(
                403,
                "upstream",
                everything.send("PUT", own.adminPath() + "/definition", "upstream: http://127.0.0.1:2"));
        expectFault(
                403,
                "jwksUri",
                everything.send("PATCH", own.adminPath() + "/issuers/idp", "{`jwksUri`: `http://127.0.0.1:2`}"));
        expectFault(
                403,
                "issuer",
                everything.send(
                        "POST",
                        own.adminPath() + "/issuers",
                        "{`name`: `b`, `issuer`: `http://127.0.0.1:2`, `audience`: `a`}"));

        everything.patch(
                own.adminPath(),
                everything.request().get(own.adminPath()).asString().replace("86400", "600"));
        everything.patch(own.adminPath() + "/issuers/idp", "{`singleUse`: true}");
        assertThat(admin.get("/audit?sysfilter=" + encode("equal(api:'" + account + "/own', action:'change.refused')"))
                        .<String>getList("items.detail"))
                .hasSize(7)
                .allMatch(detail -> detail.contains("only an Administrator"));
        expect(409, admin.send("PATCH", ADMIN_API + "/roles/Auditor", "{`name`: `Reader`}"));
        expect(409, admin.request().delete(ADMIN_API + "/roles/Administrator"));
    }

    @Test
    void aNewNameNeedsItsOwnRightAndBringsNoMoreOfAnApiWithinReach() {
        Calls team =
                holderOf(grant("apis/" + account + "/**", ALL) + "," + grant("apis/" + secret + "/*", "[`update`]"));

        team.create("/apis", "{`account`: `" + account + "`, `name`: `new`}");
        team.patch("/apis/" + account + "/new", "{`name`: `newer`}");
        expect(403, team.send("PATCH", "/apis/" + account + "/newer", "{`account`: `" + secret + "`}"));
        expect(403, team.send("PATCH", other.adminPath(), "{`account`: `" + account + "`}"));
    }

    @Test
    void aBackEndThatIssuesKeysCanDoNothingElseByAnyDoor() {
        Calls issuer = holderOf(grant("apis/" + account + "/own/tokens/**", ALL) + ","
                + grant("apis/" + account + "/own/definition", ALL));
        long foreign = other.createToken(Map.of("name", secret)).id();
        long id = issuer.create(own.adminPath() + "/tokens", "{`name`: `customer`, `roles`: [`Read only`]}")
                .getLong("id");
        Function<String, RequestSpecification> vendor =
                body -> issuer.request().basePath("").body(body.replace('`', '"'));

        assertThat(issuer.get("/apis").getList("items.upstream"))
                .containsOnlyNulls()
                .hasSize(1);
        assertThat(issuer.get("/apis?sysfilter=" + encode("like(upstream:'http%')"))
                        .getList("items"))
                .isEmpty();
        assertThat(issuer.get("/audit").getList("items")).isEmpty();
        for (String part : List.of("", "/users", "/usage", "/definition")) {
            expect(403, issuer.request().get(own.adminPath() + part));
        }
        expect(403, issuer.send("PUT", own.adminPath() + "/definition", "users: []"));
        assertThat(expect(200, vendor.apply("").get(KEYS)).getList("ident", Long.class))
                .containsExactly(id);
        assertThat(vendor.apply("").get(KEYS.replace("apikeys", "projects")).asString()
                        + vendor.apply("")
                                .get(KEYS.replace("apikeys", "accounts"))
                                .asString())
                .contains(account)
                .doesNotContain(secret);
        expect(404, vendor.apply("").get(KEYS + "/" + foreign));
        expect(404, vendor.apply("{`is_active`: false}").put(KEYS + "/" + foreign));
        expect(404, vendor.apply("").delete(KEYS + "/" + foreign + "?checksum=override"));
        expectFault(
                400,
                "project_url_name",
                vendor.apply("{`name`: `a`, `project_url_name`: `" + secret + "`}")
                        .post(KEYS));
        expect(200, vendor.apply("{`is_active`: false}").put(KEYS + "/" + id));
    }

    @Test
    void aRowOfTheVendorsEndpointOrOfADefinitionNeedsTheRightToWhatItDoes() {
        Calls editor = holderOf(grant("apis/" + account + "/own/**", "[`read`, `update`]"));
        long id = own.createToken(Map.of()).id();

        expect(
                403,
                editor.request()
                        .basePath("")
                        .body(("{`ident`: " + id + ", `@metadata`: {`action`: `DELETE`, `checksum`: `override`}}")
                                .replace('`', '"'))
                        .put(KEYS));
        expect(
                403,
                editor.send(
                        "PUT",
                        own.adminPath() + "/definition",
                        "upstream: http://127.0.0.1:1/{version}\nroles: [{name: new}]"));
        expect(
                200,
                editor.send(
                        "PUT",
                        own.adminPath() + "/definition",
                        "upstream: http://127.0.0.1:1/{version}\nroles: [{name: Read only}]"));
    }

    private static String aimedAt(String api, String path) {
        return path.replace("{account}/{api}", api)
                + (path.equals("/imports") ? "?account=" + api.split("/", -1)[0] : "");
    }

    /** A body that would change something, if it were allowed. */
    private static String bodyFor(String api, String method, String path) {
        String[] names = api.split("/", -1);
        return switch (path) {
            case "/apis" -> "{`account`: `" + names[0] + "`, `name`: `" + names[1] + "`}";
            case "/imports" -> "{`{f}api.json`: {`name`: `Shop`, `urlFragment`: `" + names[1] + "`}}";
            default ->
                !method.startsWith("p")
                        ? ""
                        : path.endsWith("disable")
                                ? "{`userIdentifier`: `byName`}"
                                : method.equals("patch") ? "{`active`: false}" : "{}";
        };
    }

    private String stateOf(TestApi api) {
        return admin.request().get(api.adminPath() + "/definition").asString()
                + admin.request().get(api.adminPath() + "/tokens").asString();
    }

    private static String grant(String resource, String permissions) {
        return "{`resource`: `" + resource + "`, `permissions`: " + permissions + "}";
    }

    private Calls holderOf(String grants) {
        admin.create(ADMIN_API + "/roles", "{`name`: `" + account + "`, `grants`: [" + grants + "]}");
        return new Calls(
                server,
                admin.create(ADMIN_API + "/tokens", "{`name`: `team`, `roles`: [`" + account + "`]}")
                        .getString("apikey"));
    }
}
