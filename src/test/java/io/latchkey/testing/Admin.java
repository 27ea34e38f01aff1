package io.latchkey.testing;

import io.restassured.http.ContentType;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The management API, as the first administrator. */
public final class Admin {
    private static final AtomicInteger APIS = new AtomicInteger();

    private final Server server;
    private final String token;

    Admin(Server server, String password) {
        this.server = server;
        this.token = signOn(server, "/rest/abl/admin/v2", "admin", password);
    }

    public String token() {
        return token;
    }

    /** A JSON request below /admin/v1. */
    public RequestSpecification request() {
        return server.request()
                .basePath("/admin/v1")
                .header("Authorization", "Bearer " + token)
                .contentType(ContentType.JSON);
    }

    public TestApi createApi() {
        return createApi(Map.of());
    }

    /** Creates an API, under a name of its own unless the fields give one. */
    public TestApi createApi(Map<String, ?> fields) {
        var body = new HashMap<String, Object>(Map.of("account", "test", "name", "api" + APIS.incrementAndGet()));
        body.putAll(fields);
        JsonPath api = create("/apis", body);
        return new TestApi(server, this, api.getString("account"), api.getString("name"));
    }

    JsonPath create(String collection, Map<String, ?> fields) {
        return expect(201, request().body(fields).post(collection));
    }

    static String signOn(Server server, String rest, String name, String password) {
        Response reply = server.request()
                .contentType(ContentType.JSON)
                .body(Map.of("username", name, "password", password))
                .post(rest + "/@authentication");
        return expect(200, reply).getString("apikey");
    }

    private static JsonPath expect(int status, Response reply) {
        if (reply.statusCode() != status) {
            throw new AssertionError("Expected " + status + ", got " + reply.statusCode() + ": " + reply.asString());
        }
        return reply.jsonPath();
    }
}
