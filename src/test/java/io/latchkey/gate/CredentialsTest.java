package io.latchkey.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.spi.Secret;
import io.latchkey.wire.Cidr;
import io.vertx.core.MultiMap;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.StringLength;

class CredentialsTest {

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.strings()
                .withCharRange('!', '~')
                .excludeChars(':')
                .ofMinLength(1)
                .ofMaxLength(128);
    }

    @Provide
    Arbitrary<String> western() {
        return Arbitraries.strings().withChars("aZ9 éüñß€%\"").ofMaxLength(12);
    }

    @Property(seed = "1", tries = 300)
    void everyFormCarriesAnyValue(@ForAll("values") String value) {
        Credential expected = new Credential.Token(Secret.of(value), Credential.Kind.HEADER);

        for (String header : List.of(
                "Bearer " + value,
                "bearer\t " + value + " ",
                "CALiveAPICreator " + value + ":1",
                "ESPRESSO " + value)) {
            assertThat(read("Authorization", header)).isEqualTo(expected);
        }
        assertThat(read("x-api-key", value)).isEqualTo(expected);
        assertThat(Credentials.read(
                        MultiMap.caseInsensitiveMultiMap(),
                        List.of("GET"),
                        "x=%&auth=" + URLEncoder.encode(value + ":1", UTF_8)))
                .isEqualTo(new Credential.Token(Secret.of(value), Credential.Kind.URL));
    }

    @Property(seed = "2", tries = 300)
    void basicReadsTheSameInEachEncoding(@ForAll("western") String name, @ForAll("western") String password) {
        String pair = name + ":" + password + ":x";

        for (byte[] bytes : List.of(
                pair.getBytes(UTF_8),
                Normalizer.normalize(pair, Normalizer.Form.NFD).getBytes(UTF_8),
                pair.getBytes(Charset.forName("windows-1252")))) {
            assertThat(read("Authorization", "Basic " + Base64.getEncoder().encodeToString(bytes)))
                    .isEqualTo(new Credential.Basic(name, Secret.of(password + ":x")));
        }
    }

    @Property(seed = "3", tries = 1000)
    void noHeaderThrowsOrIsEchoed(@ForAll @CharRange(from = ' ', to = '~') @StringLength(max = 40) String text) {
        for (String scheme : List.of("", "Basic ", "Bearer ", "Digest ")) {
            assertThat(read("Authorization", scheme + "s3cr3t" + text).toString())
                    .doesNotContain("s3cr3t");
        }
    }

    @Property(seed = "4", tries = 500)
    void whatAClientPrependsToForwardedForIsIgnored(
            @ForAll @CharRange(from = ' ', to = '~') @StringLength(max = 30) String forged) {
        ClientAddresses addresses = new ClientAddresses(Optional.of(List.of("10.0.0.0/8")));

        assertThat(addresses.of(Cidr.address("10.0.0.1"), List.of(forged, "203.0.113.7:4711, 10.1.1.1")))
                .isEqualTo(Cidr.address("203.0.113.7"));
        assertThat(addresses.of(Cidr.address("10.0.0.1"), List.of(forged + ",[2001:db8::1]:80")))
                .isEqualTo(Cidr.address("2001:db8::1"));
        assertThat(addresses.of(Cidr.address("192.0.2.1"), List.of(forged))).isEqualTo(Cidr.address("192.0.2.1"));
    }

    private static Credential read(String header, String value) {
        return Credentials.read(MultiMap.caseInsensitiveMultiMap().add(header, value), List.of("GET"), null);
    }
}
