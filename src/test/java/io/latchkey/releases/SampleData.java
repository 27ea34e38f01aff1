package io.latchkey.releases;

import static io.latchkey.testing.Protocol.assertProblem;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;

import com.sun.net.httpserver.HttpServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldif.LDIFException;
import io.latchkey.legacy.Fixture;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.response.ValidatableResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/** Every kind of item in every state, with the back end and the directory that they name. */
public final class SampleData implements AutoCloseable {
    private static final String PASSWORD = "correct hörse";
    private static final String ORDERS = "/apis/acme/orders";
    private static final String ORDERS_REST = "/rest/acme/orders/v2";
    private static final String SCRIPTED_REST = "/rest/acme/scripted/v1";
    private static final String OFFICE_ADDRESS = "192.0.2.7";
    private static final String BLOCKED_ADDRESS = "198.51.100.9";
    private static final int IMPORTED_USERS = 30;

    private final Map<String, String> tokens = new HashMap<>();
    private final Fixture export = new Fixture();
    private final HttpServer backEnd;
    private final InMemoryDirectoryServer directory;

    public SampleData() throws IOException, LDAPException, LDIFException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        backEnd = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        backEnd.createContext("/", exchange -> {
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        backEnd.start();

        var config = new InMemoryDirectoryServerConfig("ou=people");
        config.setListenerConfigs(InMemoryListenerConfig.createLDAPConfig("plain", loopback, 0, null));
        config.addAdditionalBindCredentials("cn=service", "service-password");
        config.setSchema(null);
        directory = new InMemoryDirectoryServer(config);
        directory.add("dn: ou=people", "objectClass: organizationalUnit");
        directory.add("dn: uid=lee,ou=people", "objectClass: account", "uid: lee", "userPassword: lees-password");
        directory.startListening();
    }

    public void writeTo(Server server) {
        writeApi(server);
        writeTokens(server);
        writeProviders(server);
        writeAdministrators(server);
        writeImport(server);
    }

    /** Uses each credential. It changes no item, so it can be repeated on another replica. */
    public void assertWorksOn(Server server) {
        checkUsers(server);
        checkTokens(server);
        checkProviders(server);
        checkAdministrators(server);
        checkImport(server);
    }

    private void writeApi(Server server) {
        post(server, "/apis", """
                {"account": "acme", "name": "orders", "title": "Zoë's orders", "versions": ["v1", "v2"], "realm": "Shop",
                 "urlTokenEnabled": true, "tokenLifetimeSeconds": 7200, "tokenPrefix": "acme", "gatewayPrefix": "/shop",
                 "corsOrigins": ["https://shop.example.org"], "upstream": "http://127.0.0.1:%d"}""".formatted(backEnd.getAddress().getPort()));
        post(server, "/apis", """
                {"account": "acme", "name": "closed", "active": false, "basicEnabled": false}""");
        post(server, ORDERS + "/roles", """
                {"name": "Clerk/Café", "description": "Takes orders",
                 "grants": [{"resource": "orders/**", "permissions": ["read", "insert"]}]}""");
        post(server, ORDERS + "/users", """
                {"name": "Émile", "password": "%s", "fullName": "Émile Z", "email": "emile@example.org",
                 "roles": ["Clerk/Café"], "globals": {"region": "Süd"}, "tokenLifetimeSeconds": 3600}""".formatted(PASSWORD));
        post(server, ORDERS + "/users", """
                {"name": "left", "password": "%s", "active": false}""".formatted(PASSWORD));
        post(server, ORDERS + "/filters", """
                {"name": "heldBy", "filter": "equal(userIdentifier:{user}, active:true)"}""");
        Protocol client = new Protocol(server, ORDERS_REST);
        tokens.put("sign-on", valueOf(client.signOn("émile", PASSWORD)));
        tokens.put("signed off", valueOf(client.signOn("émile", PASSWORD)));
        client.disable(tokens.get("signed off")).then().statusCode(200);
        client.whoami(Protocol.basic("Émile", PASSWORD)).then().statusCode(200);
    }

    private void checkUsers(Server server) {
        Protocol client = new Protocol(server, ORDERS_REST);
        client.signOn("ÉMILE", PASSWORD).then().statusCode(200).body("roleNames", contains("Clerk/Café"));
        client.whoami(Protocol.basic("Émile", PASSWORD)).then().body("globals.region", equalTo("Süd"));
        client.signOn("left", PASSWORD).then().statusCode(401);
        client.authenticate(Map.of("apikey", tokens.get("sign-on"))).then().body("email", equalTo("emile@example.org"));
        assertProblem(client.whoami(bearer("signed off")), 4012, "disabled");
        new Protocol(server, "/rest/default/demo/v1")
                .signOn("demo", "Password")
                .then()
                .statusCode(200);
    }

    private void writeTokens(Server server) {
        Map.of(
                        "plain", "\"userIdentifier\": \"till\", \"globals\": {\"a\": \"b\"}, \"description\": \"Till\"",
                        "chosen", "\"apikey\": \"a-chosen-value\", \"expiration\": \"2099-01-01T00:00:00Z\"",
                        "disabled", "\"active\": false",
                        "expired", "\"expiration\": \"2020-01-01T00:00:00Z\"",
                        "published", "\"selfDisable\": false",
                        "office", "\"allowedAddresses\": [\"192.0.2.0/24\"]")
                .forEach((name, fields) -> addToken(server, name, fields));
        long rotated = addToken(server, "before rotation", "\"active\": true");
        JsonPath next = post(server, ORDERS + "/tokens/" + rotated + "/rotate", "{\"graceSeconds\": 3600}");
        tokens.put("after rotation", next.getString("apikey"));
    }

    private void checkTokens(Server server) {
        Protocol client = new Protocol(server, ORDERS_REST);
        for (String name :
                new String[] {"plain", "chosen", "published", "before rotation", "after rotation", "sign-on"}) {
            client.request()
                    .header("Authorization", bearer(name))
                    .get("/orders/1")
                    .then()
                    .statusCode(204);
            client.request()
                    .header("Authorization", bearer(name))
                    .delete("/orders/1")
                    .then()
                    .statusCode(403);
        }
        client.request().get("/@whoami?auth=" + tokens.get("plain")).then().body("globals.a", equalTo("b"));
        assertProblem(client.whoami(bearer("disabled")), 4012, "disabled");
        assertProblem(client.whoami(bearer("expired")), 4012, "expired");
        client.disable(tokens.get("published")).then().statusCode(403);
        client.whoami(bearer("office")).then().statusCode(403);
        new Protocol(server, ORDERS_REST, OFFICE_ADDRESS)
                .whoami(bearer("office"))
                .then()
                .statusCode(200);
        server.admin()
                .request()
                .get(ORDERS + "/tokens?userfilter=heldBy(user:'till')")
                .then()
                .body("items.name", contains("plain"));
    }

    private void writeProviders(Server server) {
        String script = "function create() { var config; return { configure: function (values) { config = values; },"
                + " authenticate: function (payload) { return payload.password === config.sharedSecret"
                + " ? { roleNames: ['Read only'], userInfo: { desk: 7 } } : { errorMessage: 'Wrong' }; } }; }";
        post(server, "/apis", """
                {"account": "acme", "name": "scripted",
                 "provider": {"type": "javascript", "settings": {"script": "%s", "sharedSecret": "open sesame"}}}""".formatted(script));
        post(server, "/apis", """
                {"account": "acme", "name": "staff", "provider": {"type": "ldap", "settings": {
                 "url": "ldap://127.0.0.1:%d", "bindDn": "cn=service", "bindPassword": "service-password",
                 "userBaseDn": "ou=people", "roleMapping": "* => Read only"}}}""".formatted(directory.getListenPort()));
        tokens.put("scripted", valueOf(new Protocol(server, SCRIPTED_REST).signOn("sam", "open sesame")));
        for (int i = 0; i < 10; i++) {
            new Protocol(server, SCRIPTED_REST, BLOCKED_ADDRESS).signOn("sam", "wrong");
        }
    }

    private void checkProviders(Server server) {
        Protocol client = new Protocol(server, SCRIPTED_REST);
        client.signOn("sam", "open sesame").then().statusCode(200);
        client.authenticate(Map.of("apikey", tokens.get("scripted"))).then().body("userInfo.desk", equalTo(7));
        new Protocol(server, SCRIPTED_REST, BLOCKED_ADDRESS)
                .signOn("sam", "open sesame")
                .then()
                .statusCode(429);
        new Protocol(server, "/rest/acme/staff/v1")
                .signOn("lee", "lees-password")
                .then()
                .body("roleNames", contains("Read only"));
        server.admin()
                .request()
                .get("/apis/acme/scripted")
                .then()
                .body("provider.settings.sharedSecret", equalTo(null));
    }

    private void writeAdministrators(Server server) {
        tokens.put("administrator", server.admin().token());
        JsonPath auditor = post(server, "/apis/abl/admin/tokens", "{\"name\": \"audit\", \"roles\": [\"Auditor\"]}");
        tokens.put("auditor", auditor.getString("apikey"));
    }

    private void checkAdministrators(Server server) {
        for (String name : new String[] {"administrator", "auditor"}) {
            server.request()
                    .header("Authorization", bearer(name))
                    .get("/admin/v1/audit")
                    .then()
                    .statusCode(200);
        }
        server.request()
                .header("Authorization", bearer("auditor"))
                .delete("/admin/v1" + ORDERS)
                .then()
                .statusCode(403);
    }

    /** So many users that their hashes are converted in the background, which a stop may interrupt. */
    private void writeImport(Server server) {
        for (int i = 1; i <= IMPORTED_USERS; i++) {
            export.copy("security/users/demo.json", "security/users/u" + i + ".json")
                    .put("name", "user" + i);
        }
        importShop(server);
        Object docs =
                server.admin().request().get("/apis/moved/shop/tokens").path("items.find { it.name == 'Docs' }.id");
        server.admin()
                .request()
                .delete("/apis/moved/shop/tokens/" + docs)
                .then()
                .statusCode(204);
    }

    private void checkImport(Server server) {
        // The deleted token must not come back.
        importShop(server).body("imported", empty());
        Protocol client = new Protocol(server, "/rest/moved/shop/v1");
        client.whoami("CALiveAPICreator docs_key:1").then().statusCode(401);
        client.whoami("CALiveAPICreator north_key:1").then().body("globals.region", equalTo("Nørd"));
        assertProblem(client.whoami("CALiveAPICreator retired_key:1"), 4012, "disabled");
        client.signOn("Renée", "crème").then().statusCode(200);
        client.signOn("user" + IMPORTED_USERS, Fixture.PASSWORD).then().body("roleNames", contains("Owner"));
    }

    private ValidatableResponse importShop(Server server) {
        return server.admin()
                .request()
                .contentType("application/zip")
                .body(export.zip())
                .post("/imports?account=moved")
                .then()
                .statusCode(200);
    }

    private long addToken(Server server, String name, String fields) {
        JsonPath token = post(
                server,
                ORDERS + "/tokens",
                "{\"name\": \"%s\", \"roles\": [\"Clerk/Café\"], %s}".formatted(name, fields));
        tokens.put(name, token.getString("apikey"));
        return token.getLong("id");
    }

    private String bearer(String name) {
        return "Bearer " + tokens.get(name);
    }

    private static String valueOf(Response signOn) {
        return signOn.then().statusCode(200).extract().path("apikey");
    }

    private static JsonPath post(Server server, String path, String json) {
        Response reply = server.admin().request().body(json).post(path);
        if (reply.statusCode() >= 300) {
            throw new AssertionError(path + ": " + reply.asString());
        }
        return reply.jsonPath();
    }

    @Override
    public void close() {
        backEnd.stop(0);
        directory.close();
    }
}
