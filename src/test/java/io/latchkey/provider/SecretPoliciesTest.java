package io.latchkey.provider;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.api.ApiName;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which edits of a provider's settings need its secrets again. */
@QuarkusTest
class SecretPoliciesTest {
    @Inject
    Providers providers;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ldap       | url           | ldaps://a ldaps://b | ldaps://b ldaps://A:636/ | false
            ldap       | url           | ldap://a            | ldaps://a                | false
            ldap       | url           | ldaps://a           | ldaps://a ldaps://b      | true
            ldap       | url           | ldaps://a           | ldaps://a:637            | true
            ldap       | url           | ldaps://a           | ldap://a                 | true
            ldap       | startTls      | false               | true                     | false
            ldap       | startTls      | true                | ''                       | true
            ldap       | caCertificate | one                 | two                      | true
            ldap       | caCertificate | one                 | ''                       | true
            ldap       | bindDn        | cn=a                | cn=b                     | false
            javascript | script        | one                 | two                      | true
            javascript | createFunction| ''                  | create                   | false
            javascript | createFunction| ''                  | other                    | true
            javascript | allowedHosts  | *.a.test, b         | x.a.test:443             | false
            javascript | allowedHosts  | b:443               | b                        | true
            javascript | allowedHosts  | *.a.test            | *.test                   | true
            javascript | allowedHosts  | ''                  | b                        | true
            javascript | service       | https://b/one       | https://b/two?x=1,2      | false
            javascript | service       | https://b/          | https://b@c/             | true
            javascript | loginHost     | a                   | b                        | true
            javascript | lifetime      | 1                   | 2                        | false
            other      | endpoint      | https://a/one       | https://a:443/two        | false
            other      | endpoint      | https://a/          | https://a/,https://b/    | true
            other      | database      | jdbc:x://a/b?ssl=1  | jdbc:x://a/b?ssl=0       | true
            other      | port          | 1                   | 2                        | true
            other      | verifyTls     | true                | false                    | true
            other      | target        | a                   | b                        | true
            other      | sslKey        | a                   | b                        | true
            other      | defaultRole   | a                   | b                        | false
            other      | timeoutSeconds| 1                   | 2                        | false
            """)
    void aChangeMovesSecretsOrNot(String type, String name, String from, String to, boolean moves) {
        assertThat(providers.settingsThatMoveSecrets(
                        new ApiName("test", "secrets"), type, with(name, from), with(name, to)))
                .isEqualTo(moves ? List.of(name) : List.of());
    }

    private static Map<String, String> with(String name, String value) {
        var settings = new HashMap<>(Map.of("url", "ldap://a ldaps://b", "allowedHosts", "a, b"));
        settings.put(name, value);
        return settings;
    }
}
