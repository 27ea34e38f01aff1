package io.latchkey.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.latchkey.api.ApiName;
import io.latchkey.door.ApiUrl;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.spi.Secret;
import io.latchkey.wire.AsciiJson;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Scopes;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class EncodingsTest {
    @Property(seed = "1", tries = 300)
    void aNameSurvivesAHeader(@ForAll String name) {
        String encoded = PercentCoding.encode(name);

        assertThat(encoded).matches("[A-Za-z0-9._~%-]*");
        assertThat(URLDecoder.decode(encoded, UTF_8)).isEqualTo(name);
    }

    @Property(seed = "2", tries = 300)
    void jsonSurvivesAHeader(@ForAll String name, @ForAll @CharRange(to = 'ÿ') String value) {
        var json = Json.tree(Map.of(name, value));

        String encoded = AsciiJson.of(json.toPrettyString());

        assertThat(encoded).matches("[ -~]*");
        assertThat(Json.read(encoded)).isEqualTo(json);
    }

    @Property(seed = "3", tries = 300)
    void aFormEncodedClientIsDecoded(
            @ForAll @StringLength(max = 20) String id,
            @ForAll @CharRange(from = ' ', to = 'ÿ') @StringLength(max = 40) String secret) {
        var sent = new Credential.Basic(URLEncoder.encode(id, UTF_8), Secret.of(URLEncoder.encode(secret, UTF_8)));

        if (Credentials.basic(id, secret) instanceof Credential.Basic meant) {
            assertThat(OAuthClient.formDecoded(sent).readings())
                    .startsWith(meant.readings().get(0));
            assertThat(OAuthClient.formDecoded(meant).readings())
                    .endsWith(meant.readings().get(0));
        }
    }

    @Property(seed = "5", tries = 300)
    void roleNamesSurviveAScope(@ForAll List<@StringLength(min = 1, max = 12) String> names) {
        assertThat(Scopes.read(Scopes.write(names))).isEqualTo(names);
    }

    @Property(seed = "6", tries = 500)
    void aResourceIsAcceptedOnlyAtOrBelowTheApi(
            @ForAll @Chars({'/', '.', '#', '?', 'a', '@'}) @StringLength(max = 6) String rest) {
        String api = "https://api.example.com/v1";
        var form = TokenForm.read(
                ("resource=" + PercentCoding.encode("HTTPS://API.example.com:443/v1" + rest)).getBytes(UTF_8));
        boolean within =
                rest.matches("([/?][^#]*)?") && !rest.replaceFirst("\\?.*", "").matches(".*/\\.\\.?(/.*)?");

        assertThat(catchThrowable(() -> form.requireResourcesWithin(List.of(api))) == null)
                .isEqualTo(within);
    }

    @Property(seed = "4", tries = 300)
    void aDoorsPathLosesNothing(
            @ForAll @AlphaChars @StringLength(min = 1, max = 64) String name,
            @ForAll @Chars({'/', '.', '%', '@', 'a'}) String resource) {
        assertThat(ApiUrl.parse("/rest/a/" + name + "/v1/" + resource, 6))
                .isEqualTo(new ApiUrl(new ApiName("a", name), "v1", "/" + resource));
        assertThat(ApiUrl.parse("/rest/a/" + name, 6)).isNull();
    }
}
