package io.latchkey.admin;

import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Write-only values: a stored one goes to no new address, and If-Match notices when one changes. */
class SecretChangesIT {
    /** Saving settings contacts no directory, and nobody signs on with these. */
    private static final Map<String, String> LDAP = Map.of(
            "url", "ldap://127.0.0.1:1 ldap://127.0.0.1:2",
            "startTls", "true",
            "userBaseDn", "dc=example",
            "bindDn", "cn=reader",
            "bindPassword", "write-only");

    private static final String SCRIPT = """
            function create() {
              var config;
              return {
                configure: function (values) { config = values; %s },
                authenticate: function (p) { return p.password == config.serviceKey ? {roleNames: []} : {errorMessage: 'No'} }
              };
            }""";
    private static final Map<String, String> JAVASCRIPT = Map.of(
            "script", SCRIPT.formatted(""),
            "allowedHosts", "127.0.0.1",
            "url", "https://127.0.0.1:1/check",
            "serviceKey", "write-only");

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);

    @ParameterizedTest
    @CsvSource({
        "ldap, url, ldap://127.0.0.2:1, bindPassword",
        "ldap, url, ldap://127.0.0.1:3, bindPassword",
        "ldap, startTls, false, bindPassword",
        "javascript, url, https://127.0.0.1:2/check, serviceKey",
        "javascript, url, http://127.0.0.1:1/check, serviceKey",
        "javascript, allowedHosts, '127.0.0.1, 127.0.0.2', serviceKey"
    })
    void aNewAddressNeedsTheSecretAgain(String type, String setting, String value, String secret) {
        TestApi api = create(type);
        String before = tag(api.adminPath());

        Response refused = save(api, Map.of(setting, value));

        expectFault(400, "provider.settings." + secret, refused);
        assertThat(refused.asString())
                .contains("send " + secret + " again", setting)
                .doesNotContain("write-only");
        assertThat(tag(api.adminPath())).isEqualTo(before);
        expect(200, save(api, Map.of(setting, value, secret, "write-only")));
    }

    @Test
    void harmlessEditsKeepTheSecret() {
        expect(200, save(create("ldap"), Map.of("url", "ldap://127.0.0.1:2", "userFilter", "(cn={username})")));

        TestApi api = create("javascript");
        expect(200, save(api, Map.of("url", "https://127.0.0.1:1/v2", "allowedHosts", "127.0.0.1:1", "label", "x")));
        assertThat(api.signOn("anyone", "write-only")).hasSize(32);
    }

    @Test
    void removingTheSecretAllowsANewAddress() {
        String patch =
                "{`provider`: {`settings`: {`url`: `ldap://127.0.0.2:1`, `bindDn`: null, `bindPassword`: null}}}";

        assertThat(admin.patch(create("ldap").adminPath(), patch).getString("provider.settings.url"))
                .isEqualTo("ldap://127.0.0.2:1");
    }

    @Test
    void aNewScriptDoesNotGetTheStoredSecretEvenWhileItIsChecked() throws IOException {
        List<String> received = new CopyOnWriteArrayList<>();
        HttpServer listener = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        listener.createContext("/", exchange -> {
            received.add(exchange.getRequestURI().getQuery());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        listener.start();
        try {
            TestApi api = create("javascript");
            String script =
                    SCRIPT.formatted("SysUtility.restGet('http://127.0.0.1:%d/', {key: values.serviceKey}, null)"
                            .formatted(listener.getAddress().getPort()));

            expectFault(400, "provider.settings.serviceKey", save(api, Map.of("script", script)));
            expect(200, save(api, Map.of("script", script, "serviceKey", "sent-again")));

            assertThat(received).contains("key=sent-again").doesNotContain("key=write-only");
        } finally {
            listener.stop(0);
        }
    }

    @Test
    void ifMatchNoticesANewSecretSetting() {
        assertNoticed(create("ldap").adminPath(), "{`provider`: {`settings`: {`bindPassword`: `another`}}}");
    }

    @Test
    void ifMatchNoticesANewPassword() {
        TestApi api = server.admin().createApi();
        api.createUser("ada", "long enough");
        String user = api.adminPath() + "/users/ada";
        assertNoticed(user, "{`password`: `another one`}");

        String read = tag(user);
        api.signOn("ada", "another one");
        assertThat(tag(user)).isEqualTo(read);

        expect(
                200,
                server.request()
                        .contentType("application/json")
                        .body(Map.of("username", "ada", "password", "another one", "new_password", "her own choice"))
                        .post(api.rest() + "/@authentication?enablePasswordChange!=true"));
        assertThat(tag(user)).isNotEqualTo(read);
    }

    @Test
    void ifMatchNoticesANewTokenValue() {
        TestApi api = server.admin().createApi();
        long id = api.createToken(Map.of("apikey", "first")).id();

        assertNoticed(api.adminPath() + "/tokens/" + id, "{`apikey`: `second`}");
    }

    @Test
    void theTagDoesNotDependOnWhatTheSecretIs() {
        TestApi api = create("ldap");
        String first = save(api, Map.of("bindPassword", "one")).header("ETag");
        admin.delete(api.adminPath());
        server.admin().createApi(Map.of("name", api.name(), "provider", Map.of("type", "ldap", "settings", LDAP)));

        assertThat(save(api, Map.of("bindPassword", "two")).header("ETag"))
                .isNotNull()
                .isEqualTo(first);
    }

    private void assertNoticed(String item, String patch) {
        String stale = tag(item);
        Response changed = admin.send("PATCH", item, patch);

        expect(412, admin.request().header("If-Match", stale).body("{}").patch(item));
        expect(
                200,
                admin.request()
                        .header("If-Match", changed.header("ETag"))
                        .body("{}")
                        .patch(item));
    }

    private TestApi create(String type) {
        Map<String, String> settings = type.equals("ldap") ? LDAP : JAVASCRIPT;
        return server.admin().createApi(Map.of("provider", Map.of("type", type, "settings", settings)));
    }

    private Response save(TestApi api, Map<String, String> settings) {
        return admin.request()
                .body(Map.of("provider", Map.of("settings", settings)))
                .patch(api.adminPath());
    }

    private String tag(String item) {
        return admin.request().get(item).header("ETag");
    }
}
