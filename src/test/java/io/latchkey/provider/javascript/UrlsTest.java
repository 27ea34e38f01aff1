package io.latchkey.provider.javascript;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.latchkey.spi.InvalidSettingException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here opens a connection. */
class UrlsTest {

    @Property(seed = "61", tries = 300)
    void pastedTextNeverBreaksAUrlOrChangesItsHost(@ForAll @StringLength(max = 40) String text) throws IOException {
        URI uri = Urls.parse("http://example.org/users?name=" + text, Map.of());

        assertThat(Urls.origin(uri)).isEqualTo("http://example.org:80");
        assertThat(uri.getFragment()).isNull();
    }

    @Property(seed = "62", tries = 300)
    void aParameterArrivesAsItWas(@ForAll @StringLength(max = 40) String text) throws IOException {
        String query = Urls.parse("http://example.org", Map.of("p", text)).getRawQuery();

        assertThat(query).doesNotContain("&");
        assertThat(URLDecoder.decode(query, UTF_8)).isEqualTo("p=" + text);
    }

    @Property(seed = "63", tries = 500)
    void anAllowedHostIsOneThatTheSettingNames(
            @ForAll @Chars({'a', '.', '*', ':', '8', '0', ',', ' ', '/', '[', ']'}) @StringLength(max = 8)
                    String setting) {
        try {
            assertThat(AllowedHosts.parse(setting).allows(URI.create("http://b.example")))
                    .isFalse();
        } catch (InvalidSettingException e) {
            assertThat(e.setting()).isEqualTo("allowedHosts");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "file:///users",
                "ftp://example.org/",
                "example.org/users",
                "http://ann@example.org/",
                "http:///users",
                "http://example.org:99999/",
                "null"
            })
    void refusesOtherUrls(String url) {
        assertThatIOException().isThrownBy(() -> Urls.parse(url, Map.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Example.org            | https://EXAMPLE.org:8443/ | true
            example.org            | http://www.example.org/   | false
            example.org            | http://example.org.test/  | false
            example.org:443        | https://example.org/      | true
            example.org:443        | http://example.org/       | false
            a.test, *.example.org  | http://a.b.example.org/   | true
            *.example.org          | http://example.org/       | false
            *.example.org          | http://myexample.org/     | false
            [::1]:8080             | http://[::1]:8080/        | true
            """)
    void matchesHosts(String setting, URI uri, boolean allowed) throws Exception {
        assertThat(AllowedHosts.parse(setting).allows(uri)).isEqualTo(allowed);
    }
}
