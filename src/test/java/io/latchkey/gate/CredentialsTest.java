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
import net.jqwik.api.Example;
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
                        null,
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
                    .isEqualTo(new Credential.Basic(name.strip(), Secret.of(password + ":x")));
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

    @Example
    void whatIsAmbiguousOrOutOfPlaceIsUnusable() {
        MultiMap none = MultiMap.caseInsensitiveMultiMap();
        List<String> get = List.of("GET");
        assertThat(List.of(
                        Credentials.read(
                                null, headers("Authorization", "Bearer a").add("Authorization", "Bearer b"), get, null),
                        Credentials.read(null, headers("X-API-Key", "a").add("X-API-Key", "b"), get, null),
                        Credentials.read(null, none, get, "auth=a&auth=b"),
                        Credentials.read(null, none, get, "auth=%"),
                        Credentials.read(null, none, List.of("POST"), "auth=a"),
                        Credentials.read(null, none, List.of("GET", "DELETE"), "auth=a"),
                        Credentials.read(
                                "apikey", headers("Authorization", "Bearer a").add("X-API-Key", "a"), get, null),
                        read("Authorization", "Basic YQ=="),
                        read("Authorization", "Digest YTpi"),
                        Credentials.basic("a\0", "b"),
                        Credentials.basic("a", "\0b"),
                        Credentials.basic("a".repeat(257), "b"),
                        Credentials.basic("a", "b".repeat(1025)),
                        Credentials.basic("a" + "\u0301".repeat(31), "b"),
                        Credentials.basic("a", "b" + "\u0301".repeat(31))))
                .allMatch(Credential.Unusable.class::isInstance);
        assertThat(Credentials.read("apikey", headers("apikey", "Bearer a"), get, null))
                .isEqualTo(read("X-API-Key", "a"));
    }

    private static MultiMap headers(String name, String value) {
        return MultiMap.caseInsensitiveMultiMap().add(name, value);
    }

    private static Credential read(String header, String value) {
        return Credentials.read(null, MultiMap.caseInsensitiveMultiMap().add(header, value), List.of("GET"), null);
    }
}
