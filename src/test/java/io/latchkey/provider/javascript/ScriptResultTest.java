package io.latchkey.provider.javascript;

import static io.latchkey.provider.javascript.Scripts.NOW;
import static io.latchkey.provider.javascript.Scripts.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptResultTest {

    @Test
    void readsEveryField() throws Exception {
        var result = run("""
                return {errorMessage: null, roleNames: ['a', 'b' + 1], userIdentifier: 7, passwordChanged: true,
                    userData: {id: 7, on: true, list: [1], none: null}, userInfo: {email: 'ann@example.org'},
                    lastLogin: {datetime: new Date(0)}};""");

        assertThat(result)
                .isEqualTo(Authenticated.of("7", List.of("a", "b1"))
                        .withGlobals(Map.of("id", "7", "on", "true", "list", "[1]"))
                        .withUserInfo(Map.of("email", "ann@example.org"))
                        .withEmail("ann@example.org")
                        .withLastLogin(Map.of("datetime", "1970-01-01T00:00:00.000Z")));
    }

    @Test
    void needsOnlyRoleNames() throws Exception {
        assertThat(run("return {roleNames: [], userData: [], userInfo: []};"))
                .isEqualTo(Authenticated.of("ann", List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            keyLifetimeSeconds: 0.25                                                    | 250
            keyLifetimeSeconds: '60'                                                    | 60000
            keyExpiration: new Date('2020-01-01T00:00:05Z')                             | 5000
            keyExpiration: new Date('2020-01-01T00:00:05Z'), keyLifetimeSeconds: 2      | 2000
            keyExpiration: new Date('2020-01-01T00:00:05Z'), keyLifetimeSeconds: 9      | 5000
            """)
    void takesTheEarlierExpiration(String fields, long millis) throws Exception {
        assertThat(((Authenticated) run("return {roleNames: [], " + fields + "};")).expiration())
                .isEqualTo(NOW.plusMillis(millis));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{errorMessage: 'no', roleNames: ['Full access'], userIdentifier: 'ann', keyExpiration: 'junk'}",
                "{errorMessage: '', roleNames: []}",
                "{errorMessage: false, roleNames: []}",
                "{errorMessage: new Error('no'), roleNames: []}",
                "Object.create({errorMessage: 'no', roleNames: []})"
            })
    void anyErrorMessageRefuses(String result) throws Exception {
        assertThat(run("return " + result + ";")).isInstanceOf(Rejected.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "true",
                "42",
                "'ok'",
                "{}",
                "[]",
                "payload",
                "function () {}",
                "Promise.resolve({roleNames: []})",
                "{roleNames: 'Full access'}",
                "{roleNames: [null]}",
                "{roleNames: [], userIdentifier: {}}",
                "{roleNames: [], userIdentifier: ''}",
                "{roleNames: [], keyLifetimeSeconds: NaN}",
                "{roleNames: [], keyLifetimeSeconds: 0}",
                "{roleNames: [], keyLifetimeSeconds: 'soon'}",
                "{roleNames: [], keyExpiration: new Date(NaN)}",
                "{roleNames: [], keyExpiration: new Date(0)}",
                "{roleNames: [], userData: 'a=b'}",
                "{roleNames: [], userInfo: (o = {}, o.o = o)}",
                "{roleNames: [], userInfo: {text: 'x'.repeat(200000)}}",
                "{get errorMessage() { throw 1; }}"
            })
    void nonsenseIsAFault(String result) throws Exception {
        assertThat(run("return " + result + ";")).isInstanceOf(Unavailable.class);
    }

    @Test
    void keepsThePasswordOutOfMessages() throws Exception {
        assertThat(run("return {errorMessage: payload.password + ' is wrong'};"))
                .isEqualTo(new Rejected("*** is wrong"));
        assertThat(run("\nthrow new Error(payload.password + '\\n!');"))
                .isEqualTo(new Unavailable("line 2: Error: ***?!"));
    }

    @Test
    void passesEveryPostedFieldAsPlainData() throws Exception {
        var script = Scripts.configure(
                Scripts.around(
                        "return {roleNames: [JSON.stringify([payload.more, payload[7], payload.admin, change, payload['enablePasswordChange!']])]};"),
                Map.of());
        Map<String, Object> posted = Map.of(
                "more",
                Map.of("codes", List.of(1, "b", true)),
                "7",
                1.5,
                "__proto__",
                Map.of("admin", true),
                "enablePasswordChange!",
                true);

        assertThat(((Authenticated) script.authenticate(Scripts.request(posted), false)).roleNames())
                .containsExactly("[{\"codes\":[1,\"b\",true]},1.5,null,false,false]");
    }
}
