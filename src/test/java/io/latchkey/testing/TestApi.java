package io.latchkey.testing;

import io.restassured.path.json.JsonPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** An API that one test has to itself. */
public final class TestApi {
    private final AtomicInteger tokens = new AtomicInteger();
    private final Server server;
    private final Admin admin;
    private final String account;
    private final String name;

    public record Token(long id, String value) {}

    TestApi(Server server, Admin admin, String account, String name) {
        this.server = server;
        this.admin = admin;
        this.account = account;
        this.name = name;
    }

    public String account() {
        return account;
    }

    public String name() {
        return name;
    }

    /** The path of its version v1. */
    public String rest() {
        return "/rest/" + account + "/" + name + "/v1";
    }

    /** Its path for {@link Admin#request()}. */
    public String adminPath() {
        return "/apis/" + account + "/" + name;
    }

    public void createRole(String role, String resource, String... permissions) {
        var grant = Map.of("resource", resource, "permissions", List.of(permissions));
        admin.create(adminPath() + "/roles", Map.of("name", role, "grants", List.of(grant)));
    }

    public void createUser(String user, String password, String... roles) {
        admin.create(adminPath() + "/users", Map.of("name", user, "password", password, "roles", List.of(roles)));
    }

    /** Creates a token, under a name of its own unless the fields give one. */
    public Token createToken(Map<String, ?> fields) {
        var body = new HashMap<String, Object>(fields);
        body.putIfAbsent("name", "token" + tokens.incrementAndGet());
        JsonPath token = admin.create(adminPath() + "/tokens", body);
        return new Token(token.getLong("id"), token.getString("apikey"));
    }

    /** Signs on and returns the token's value. */
    public String signOn(String user, String password) {
        return Admin.signOn(server, rest(), user, password);
    }
}
