package io.latchkey.provider.ldap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.unboundid.ldap.sdk.Filter;
import io.latchkey.provider.ldap.LdapSettings.Mapping;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing here opens a connection. */
class LdapSettingsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url             | ' '                               | false
            url             | http://example.org                | false
            url             | ldap://                           | false
            url             | ldapi://example.org               | false
            url             | ldap://example.org/dc=org         | false
            url             | ldap://example.org:70000          | false
            url             | ldap://a.example ldaps://b.example | false
            startTls        | true                              | true
            caCertificate   | not a certificate                 | true
            bindPassword    | ''                                | false
            bindDn          | ''                                | false
            userBaseDn      | people                            | false
            userFilter      | (uid=ann)                         | false
            userFilter      | (uid={name})                      | false
            userFilter      | (uid={username}                   | false
            userFilter      | ({username}=ann)                  | false
            userIdAttribute | u id                              | false
            groupFilter     | (member={username})               | false
            roleMapping     | readers                           | false
            roleMapping     | readers =>                        | false
            roleMapping     | cn=a,b => Read only               | false
            globalMapping   | two words => name                 | false
            """)
    void refusesASettingThatCannotWork(String name, String value, boolean ldaps) {
        var settings =
                Slapd.settings(389, ldaps ? Map.of("url", "ldaps://example.org", name, value) : Map.of(name, value));

        assertThatThrownBy(() -> new LdapProvider().configure(new ProviderConfiguration("test/api", settings)))
                .isInstanceOfSatisfying(
                        InvalidSettingException.class,
                        e -> assertThat(e.setting()).isEqualTo(name));
    }

    @Test
    void aBareGroupNameNeedsASubtree() {
        var settings = Slapd.settings(389, Map.of("groupBaseDn", "", "roleMapping", "admins => Full access"));

        assertThatThrownBy(() -> new LdapProvider().configure(new ProviderConfiguration("test/api", settings)))
                .hasMessageContaining("must be the group's DN");
    }

    @Property(seed = "65", tries = 500)
    void aNameIsOnlyEverAValue(
            @ForAll
                    @Chars({'a', '*', '(', ')', '\\', '\0', '$', '{', '}', '=', '|', '2', 'é', ' '})
                    @StringLength(min = 1, max = 12)
                    String name)
            throws Exception {
        Filter filter = FilterTemplate.parse("userFilter", "(uid={username})", List.of("username"))
                .fill(Map.of("username", name));

        assertThat(filter.getFilterType()).isEqualTo(Filter.FILTER_TYPE_EQUALITY);
        assertThat(filter.getAssertionValue()).isEqualTo(name);
    }

    @Property(seed = "66", tries = 200)
    void readsTheMappingsThatWereWritten(
            @ForAll @AlphaChars @Chars({'=', ','}) @StringLength(min = 1, max = 12) String group,
            @ForAll @AlphaChars @Chars({'=', '>', '/'}) @StringLength(min = 1, max = 12) String role)
            throws Exception {
        String text = "\n " + group + " => " + role + " \r\n" + group + "=>" + role;
        var settings =
                new LdapSettings(Slapd.settings(389, Map.of("roleMapping", text)), new LdapProvider().settings());

        assertThat(settings.mappings("roleMapping"))
                .containsExactly(new Mapping(group, role), new Mapping(group, role));
    }
}
