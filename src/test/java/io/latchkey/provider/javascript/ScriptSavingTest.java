package io.latchkey.provider.javascript;

import static io.latchkey.provider.javascript.Scripts.configure;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.LoginForm;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptSavingTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            var a;~var b = ;                                                                 | line 2: syntax error
            ~~missing();                                                                     | line 3: ReferenceError
            ~var T = Java.type('java.io.File');                                              | line 2: Error: Java.type is not
            var a;                                                                           | no global function 'create'
            function create() { return {}; }                                                 | an authenticate function
            function create() { return {authenticate() {}, configure() {~throw 'bad'; }}; }  | line 2: bad
            function create() { return {authenticate() {}, configure: 1}; }                  | configure must be a function
            function create() { return {authenticate() {}, getLoginInfo() { return 1; }}; }  | getLoginInfo must return
            var a = []; for (;;) a.push({});                                                 | allocated more than
            """)
    void refusesABrokenScript(String script, String message) {
        assertThatThrownBy(() -> configure(script.replace('~', '\n'), Map.of()))
                .isInstanceOfSatisfying(
                        InvalidSettingException.class,
                        e -> assertThat(e.setting()).isEqualTo("script"))
                .hasMessageContaining(message);
    }

    @Test
    void givesConfigureTheScriptsOwnSettingsOnly() throws Exception {
        String script =
                "function Make() { return {configure(v) { this.v = v; }, authenticate() { return {errorMessage: JSON.stringify(this.v)}; }}; }";

        var authenticator =
                configure(script, Map.of("createFunction", "Make", "allowedHosts", "example.org", "minutes", "5"));

        assertThat(authenticator.authenticate(Scripts.request(Map.of()), false))
                .isEqualTo(new Rejected("{\"minutes\":\"5\"}"));
        assertThat(authenticator.loginForm()).isEqualTo(LoginForm.NAME_AND_PASSWORD);
    }

    @ParameterizedTest
    @CsvSource({
        "authorization, true",
        "authHeader, true",
        "db_pass, true",
        "clientSecretValue, true",
        "password2, true",
        "logonApiKey, true",
        "authUrl, false",
        "tokenEndpoint, false",
        "region, false"
    })
    void judgesASettingByItsName(String name, boolean secret) throws Exception {
        assertThat(configure(Scripts.around(""), Map.of(name, "value"))
                        .secretSettings()
                        .contains(name))
                .isEqualTo(secret);
    }

    @Test
    void knowsWhichSettingsAreSecret() throws Exception {
        var settings = UserService.settings("example.org", Map.of("pin", "1234", "keyLifetimeMinutes", "5"));

        var authenticator = (ScriptAuthenticator) configure(settings.get("script"), settings);

        assertThat(authenticator.secretSettings()).containsExactlyInAnyOrder("pin", "serviceKey");
    }

    @ParameterizedTest
    @CsvSource({
        "lifetime, soon",
        "allowedHosts, https://example.org",
        "allowedHosts, *",
        "allowedHosts, example.org:70000"
    })
    void refusesAWrongSetting(String name, String value) {
        var settings = UserService.settings("example.org", Map.of(name, value));

        assertThatThrownBy(() -> configure(settings.get("script"), settings))
                .isInstanceOfSatisfying(
                        InvalidSettingException.class,
                        e -> assertThat(e.setting()).isEqualTo(name));
    }
}
