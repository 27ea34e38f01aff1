package io.latchkey.legacy.apikeys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.nullValue;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ApiKeysIT {
    private static final String BASE = "/rest/abl/admin/v2";

    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final String ofProject = "sysfilter=equal(project_url_name:'" + api.name() + "')";
    private final int project = admin().get(BASE + "/projects?sysfilter=equal(url_name:'" + api.name() + "')")
            .path("[0].ident");

    /** The requests of lacadmin 5.2: login, api list, api use, authtoken list, export and import. */
    @Test
    void whatLacadminSends() {
        api.createRole("Night, weekend", "**", "read");
        String value = api.createToken(Map.of(
                        "name", "till", "roles", List.of("Night, weekend"), "globals", Map.of("a", "b", "c", "d, e")))
                .value();
        api.createUser("ann", "a long password");
        api.signOn("ann", "a long password");

        server.request().get(BASE + "/@license").then().statusCode(200);
        admin().get(BASE + "/projects?pagesize=100")
                .then()
                .statusCode(200)
                .body("findAll { it.account_url_name == 'abl' }", empty());
        admin().get(BASE + "/projects/" + project)
                .then()
                .body("url_name", contains(api.name()), "is_active", contains(true));
        admin().get(BASE + "/apikeys?pagesize=1000&" + ofProject)
                .then()
                .body("is_created_by_auth_service", contains(false, true), "apikey", everyItem(nullValue()));
        List<Map<String, Object>> exported = admin().get(BASE + "/apikeys?pagesize=1000&" + ofProject
                        + "&sysfilter=equal(is_created_by_auth_service:false)")
                .jsonPath()
                .getList("");
        assertThat(exported).singleElement().satisfies(row -> assertThat(row).containsEntry("data", "a=b,c=\"d, e\""));

        Map<String, Object> edited = new HashMap<>(exported.get(0));
        edited.remove("ident");
        edited.put("description", "edited");
        Map<String, Object> added = Map.of(
                "name",
                "new",
                "apikey",
                "from_the_vendor",
                "roles",
                "Read only, Full access",
                "project_url_name",
                "elsewhere");
        admin().body(List.of(merging(edited), merging(added)))
                .put(BASE + "/apikeys")
                .then()
                .body(
                        "statusCode",
                        equalTo(200),
                        "txsummary.'@metadata'.verb",
                        contains("UPDATE", "INSERT"),
                        "txsummary.'@metadata'.resource",
                        everyItem(equalTo("apikeys")));

        assertThat(whoami(value).getList("roleNames")).containsExactly("Night, weekend");
        assertThat(whoami(value).getMap("globals")).isEqualTo(Map.of("a", "b", "c", "d, e"));
        assertThat(whoami("from_the_vendor").getList("roleNames"))
                .containsExactlyInAnyOrder("Read only", "Full access");
        admin().get(BASE + "/apikeys?" + ofProject).then().body("description", contains("edited", null, null));
    }

    @Test
    void createFindDisableAndDelete() {
        var row =
                Map.of("name", "ci", "apikey", "?", "account_url_name", api.account(), "project_url_name", api.name());
        JsonPath created = admin().body(row)
                .post(BASE + "/apikey:apikeys")
                .then()
                .statusCode(201)
                .extract()
                .jsonPath();
        String value = created.getString("txsummary[0].apikey");
        String href = created.getString("txsummary[0].'@metadata'.href");
        String stale = created.getString("txsummary[0].'@metadata'.checksum");
        assertThat(href).isEqualTo(server.url() + BASE + "/apikey:apikeys/" + created.getString("txsummary[0].ident"));
        assertThat(whoami(value).getString("errorMessage")).isNull();

        Map<String, Object> found = admin().get(BASE + "/admin%3Aapikeys?sysfilter=equal(apikey:'" + value + "')")
                .then()
                .body("", hasSize(1))
                .extract()
                .path("[0]");
        found.put("is_active", false);
        admin().body(found).put(BASE + "/apikeys").then().statusCode(200);
        assertThat(whoami(value).getString("errorMessage")).endsWith("is disabled");

        found.put("is_active", true);
        admin().body(found).put(href).then().statusCode(409);
        admin().delete(href).then().statusCode(400);
        admin().delete(href + "?checksum=" + stale).then().statusCode(409);
        admin().delete(href + "?checksum=" + admin().get(href).path("[0].'@metadata'.checksum"))
                .then()
                .body("txsummary.'@metadata'.verb", contains("DELETE"));
        admin().get(href).then().statusCode(404);
        assertThat(whoami(value).getString("errorMessage")).endsWith("not found");
    }

    @Test
    void aRowCanChooseOrAskForANewValue() {
        TestApi.Token token = api.createToken(Map.of());
        admin().body(Map.of("ident", token.id(), "apikey", "chosen"))
                .put(BASE + "/apikeys")
                .then()
                .statusCode(200);
        assertThat(whoami(token.value()).getInt("errorCode")).isEqualTo(4012);
        assertThat(whoami("chosen").getLong("tokenId")).isEqualTo(token.id());

        String value = admin().body(Map.of("apikey", ""))
                .put(BASE + "/apikeys/" + token.id())
                .path("txsummary[0].apikey");
        assertThat(whoami("chosen").getInt("errorCode")).isEqualTo(4012);
        assertThat(whoami(value).getLong("tokenId")).isEqualTo(token.id());
    }

    @Test
    void aLongListEndsInALinkToTheNextBatch() {
        var rows = IntStream.range(0, 23)
                .mapToObj(i -> Map.of("name", "n" + i, "project_ident", project))
                .toList();
        admin().body(rows).post(BASE + "/apikeys").then().statusCode(201);

        String next = admin().get(BASE + "/apikeys?" + ofProject)
                .then()
                .body("", hasSize(21))
                .extract()
                .path("[20].'@metadata'.next_batch");
        admin().get(next).then().body("name", contains("n20", "n21", "n22"));
    }

    @Test
    void aBadRowUndoesTheWholeRequest() {
        api.createToken(Map.of("name", "twin"));
        api.createToken(Map.of("name", "twin"));
        var good = Map.of("name", "good", "project_ident", project);

        for (Map<String, Object> bad : List.<Map<String, Object>>of(
                Map.of("name", "x", "roles", "Nobody"),
                Map.of("name", "x", "is_actve", false),
                Map.of("name", "x", "is_active", 0),
                Map.of())) {
            admin().body(List.of(good, merging(bad)))
                    .post(BASE + "/apikeys")
                    .then()
                    .statusCode(400);
        }
        admin().body(List.of(good, merging(Map.of("name", "twin"))))
                .post(BASE + "/apikeys")
                .then()
                .statusCode(409);
        admin().get(BASE + "/apikeys?filter=name='good'").then().statusCode(400);
        admin().get(BASE + "/apikeys?" + ofProject).then().body("name", contains("twin", "twin"));
    }

    @Test
    void anAccountHasTheIdentThatItsProjectsName() {
        int account = admin().get(BASE + "/projects/" + project).path("[0].account_ident");

        admin().get(BASE + "/accounts?sysfilter=equal(name:'" + api.account() + "')")
                .then()
                .body("ident", contains(account));
        admin().get(BASE + "/accounts/" + account).then().body("name", contains(api.account()));
    }

    @Test
    void itIsGuardedLikeTheManagementApiAndDoesNotReachItsTokens() {
        JsonPath auditor = server.admin()
                .request()
                .body(Map.of("name", "apikeys auditor", "roles", List.of("Auditor")))
                .post("/apis/abl/admin/tokens")
                .jsonPath();
        var row = Map.of("name", "x", "project_ident", project);

        server.request().get(BASE + "/apikeys").then().statusCode(401);
        as(api.createToken(Map.of("roles", List.of("Full access"))).value())
                .get(BASE + "/projects")
                .then()
                .statusCode(401);
        as(auditor.getString("apikey")).get(BASE + "/apikeys").then().statusCode(200);
        as(auditor.getString("apikey")).body(row).post(BASE + "/apikeys").then().statusCode(403);
        admin().contentType(ContentType.TEXT)
                .body("{}")
                .post(BASE + "/apikeys")
                .then()
                .statusCode(415);
        admin().get(BASE + "/apikeys?sysfilter=equal(account_url_name:'abl')")
                .then()
                .body("", empty());
        admin().delete(BASE + "/apikeys/" + auditor.getString("id") + "?checksum=override")
                .then()
                .statusCode(404);
    }

    private Map<String, Object> merging(Map<String, Object> row) {
        Map<String, Object> merge = new HashMap<>(row);
        merge.put("project_ident", Integer.toString(project));
        merge.put("@metadata", Map.of("action", "MERGE_INSERT", "key", List.of("name", "project_ident")));
        return merge;
    }

    private JsonPath whoami(String token) {
        return as(token).get(api.rest() + "/@whoami").jsonPath();
    }

    private RequestSpecification admin() {
        return as(server.admin().token());
    }

    private RequestSpecification as(String token) {
        return server.request()
                .header("Authorization", "CALiveAPICreator " + token + ":1")
                .contentType(ContentType.JSON);
    }
}
