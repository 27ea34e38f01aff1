package io.latchkey.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Provider settings in the management API. No directory is contacted: saving settings does not need one. */
class ProviderSettingsIT {
    private static final String SCRIPT = """
            function create() {
              var expected;
              return {
                getConfigInfo: function () { return {fields: [{name: 'pin', type: '%s'}, {name: 'label', type: 'text'}]} },
                configure: function (values) { expected = values.pin },
                authenticate: function (p) { return p.password == expected ? {roleNames: []} : {errorMessage: 'No'} }
              };
            }""";

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);

    @Test
    void installedProvidersAreListedWithTheirSettings() {
        JsonPath providers = admin.get("/providers");

        assertThat(providers.getList("items.type")).contains("built-in", "javascript", "ldap");
        assertThat(providers.getList("items.find { it.type == 'ldap' }.settings.findAll { it.secret }.name"))
                .containsExactly("bindPassword");
    }

    @Test
    void aDeclaredSecretIsWriteOnlyAndDoesNotPassToAnotherType() {
        var shown = Map.of("url", "ldaps://127.0.0.1:1", "userBaseDn", "dc=example", "bindDn", "cn=reader");
        var settings = new HashMap<>(shown);
        settings.put("bindPassword", "write-only");
        TestApi api = server.admin().createApi(Map.of("provider", Map.of("type", "ldap", "settings", settings)));

        assertThat(admin.get(api.adminPath()).<String, String>getMap("provider.settings"))
                .isEqualTo(shown);
        assertThat(admin.get("/apis?pagesize=1000").prettify()).doesNotContain("write-only");
        assertThat(admin.patch(api.adminPath(), "{`provider`: {`type`: `built-in`}}")
                        .getMap("provider.settings"))
                .isEmpty();
    }

    @Test
    void aScriptsSecretSurvivesOtherEditsAndStaysHidden() {
        var settings = Map.of(
                "script", SCRIPT.formatted("password"), "createFunction", "create", "pin", "write-only", "label", "a");
        TestApi api = server.admin().createApi(Map.of("provider", Map.of("type", "javascript", "settings", settings)));
        var patch = Map.of(
                "provider", Map.of("type", "javascript", "settings", Map.of("script", SCRIPT.formatted("text"))));

        JsonPath edited = Calls.expect(200, admin.request().body(patch).patch(api.adminPath()));

        assertThat(edited.<String, String>getMap("provider.settings"))
                .containsOnlyKeys("script", "createFunction", "label");
        assertThat(api.signOn("anyone", "write-only")).hasSize(32);
    }
}
