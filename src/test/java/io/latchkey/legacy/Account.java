package io.latchkey.legacy;

import io.latchkey.testing.Server;
import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** An account that one test imports the shop into. */
final class Account {
    /** An API without an upstream answers an allowed request with this. */
    static final int ALLOWED = 404;

    private static final AtomicInteger ACCOUNTS = new AtomicInteger();

    final Server server = Server.shared();
    final String name = "moved" + ACCOUNTS.incrementAndGet();
    String api = "shop";

    Response post(String query, byte[] export) {
        return server.admin()
                .request()
                .contentType("application/zip")
                .body(export)
                .post("/imports?account=" + name + query);
    }

    JsonPath importing(byte[] export) {
        return post("", export)
                .then()
                .log()
                .ifValidationFails()
                .statusCode(200)
                .extract()
                .jsonPath();
    }

    /** A request below the API's own path in the management API. */
    RequestSpecification manage() {
        return server.admin().request().basePath("/admin/v1/apis/" + name + "/" + api);
    }

    String tokenPath(String tokenName) {
        return "/tokens/" + manage().get("/tokens").path("items.find { it.name == '%s' }.id", tokenName);
    }

    RequestSpecification rest() {
        return server.request().basePath("/rest/" + name + "/" + api + "/v1");
    }

    Response call(String token, String method, String resource) {
        return rest().header("Authorization", "CALiveAPICreator " + token + ":1")
                .request(method, "/" + resource);
    }

    int status(String token, String method, String resource) {
        return call(token, method, resource).statusCode();
    }

    Response signOn(String user, String password) {
        return rest().header("X-Forwarded-For", "198.18.8." + name.substring("moved".length()))
                .contentType(ContentType.JSON)
                .body(Map.of("username", user, "password", password))
                .post("/@authentication");
    }

    List<String> passwordHashes() throws SQLException {
        try (Connection sql = server.sql();
                PreparedStatement select = sql.prepareStatement(
                        "select password_hash from api_user u join api on api.id = u.api_id where account = ? order by name_key")) {
            select.setString(1, name);
            List<String> hashes = new ArrayList<>();
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    hashes.add(rows.getString(1));
                }
            }
            return hashes;
        }
    }

    /** The lines of one list of a report, as "kind name". */
    static List<String> lines(JsonPath report, String list) {
        return report.getList(list + ".collect { it.kind + ' ' + it.name }", String.class);
    }
}
