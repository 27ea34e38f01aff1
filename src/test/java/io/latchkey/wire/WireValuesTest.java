package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.problem.ProblemException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireValuesTest {

    @Provide
    Arbitrary<String> text() {
        return Arbitraries.strings().withChars("ab =,&%+\"'\\\n\té€Ж").ofMaxLength(12);
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.strings().withChars("au0x19{}[]:.=,&%+-/TZ \"'\\é").ofMaxLength(24);
    }

    @Provide
    Arbitrary<Map<String, String>> pairs() {
        return Arbitraries.maps(text().filter(name -> !name.isEmpty()), text()).ofMaxSize(5);
    }

    @Property(seed = "1", tries = 300)
    void globalsReadTheSameInBothSpellings(@ForAll("pairs") Map<String, String> pairs) {
        String text = pairs.entrySet().stream()
                .map(pair -> Json.tree(pair.getKey()) + " = " + Json.tree(pair.getValue()))
                .collect(Collectors.joining(", "));

        assertThat(Globals.parse("globals", text)).isEqualTo(pairs);
        assertThat(Globals.parse("globals", Json.tree(pairs))).isEqualTo(pairs);
    }

    @Property(seed = "2", tries = 300)
    void aFormReadsBackWhatWasEncoded(@ForAll("pairs") Map<String, String> pairs) {
        String form = pairs.entrySet().stream()
                .map(pair -> URLEncoder.encode(pair.getKey(), UTF_8) + "=" + URLEncoder.encode(pair.getValue(), UTF_8))
                .collect(Collectors.joining("&"));

        assertThat(QueryString.form(form.getBytes(US_ASCII))).isEqualTo(pairs);
    }

    @Property(seed = "3", tries = 200)
    void jsonReadsTheSameInEveryUnicodeEncoding(@ForAll("pairs") Map<String, String> pairs, @ForAll boolean mark) {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            byte[] body = ((mark ? "\uFEFF" : "") + Json.tree(pairs)).getBytes(Charset.forName(charset));
            assertThat(JsonInput.parse(body, null)).isEqualTo(Json.tree(pairs));
        }
    }

    @Property(seed = "4", tries = 300)
    void aTimestampIsOneInstantInEveryOffset(
            @ForAll @LongRange(max = 200_000_000_000_000L) long millis,
            @ForAll @IntRange(min = -48, max = 56) int quarters) {
        Instant instant = Instant.ofEpochMilli(millis);

        assertThat(Timestamps.parse(
                        "at",
                        instant.atOffset(ZoneOffset.ofTotalSeconds(quarters * 900))
                                .toString()))
                .isEqualTo(instant);
        assertThat(Timestamps.parse("at", Timestamps.format(instant).replace("Z", "")))
                .isEqualTo(instant);
    }

    @Property(seed = "5", tries = 300)
    void aRangeHoldsExactlyTheAddressesWithItsPrefix(
            @ForAll int base, @ForAll @IntRange(max = 31) int flipped, @ForAll @IntRange(max = 32) int prefix)
            throws Exception {
        InetAddress network =
                InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(base).array());
        InetAddress other = InetAddress.getByAddress(
                ByteBuffer.allocate(4).putInt(base ^ (1 << (31 - flipped))).array());
        List<Cidr> range = List.of(Cidr.parse("range", network.getHostAddress() + "/" + prefix));

        assertThat(Cidr.anyContains(range, network)).isTrue();
        assertThat(Cidr.anyContains(range, other)).isEqualTo(flipped >= prefix);
    }

    @Property(seed = "6", tries = 2000)
    void anyTextIsReadOrRefusedAsBadInput(@ForAll("noise") String text, @ForAll @Size(max = 12) byte[] bytes) {
        List<Runnable> readers = List.of(
                () -> Globals.parse("f", text),
                () -> Globals.parse("f", "a='" + text + "'"),
                () -> Timestamps.parse("f", text),
                () -> Cidr.parse("f", text),
                () -> QueryString.form(text.getBytes(UTF_8)),
                () -> QueryString.form(bytes),
                () -> JsonInput.parse(text.getBytes(UTF_8), null),
                () -> JsonInput.parse(bytes, "application/json; charset=Shift_JIS"));
        for (Runnable reader : readers) {
            try {
                reader.run();
            } catch (ProblemException e) {
                assertThat(e.problem().errorCode()).isEqualTo(4001);
            }
        }
    }

    @Test
    void globalsTakeBareWordsAndJavaScriptEscapes() {
        assertThat(Globals.parse("globals", "a=b, c = two words,'d'= \"\\x41\\u0042\\u{1F511}\\'\""))
                .containsExactly(Map.entry("a", "b"), Map.entry("c", "two words"), Map.entry("d", "AB🔑'"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "a='b", "a=1,a=2", "=b", "a='\\0'", "a='b' c"})
    void badGlobalsAreRefused(String text) {
        assertThatThrownBy(() -> Globals.parse("globals", text)).hasMessageStartingWith("globals: ");
    }

    @ParameterizedTest
    @CsvSource({"2030-01-02T05:04:05+0200", "2030-01-02 03:04:05", "2030-01-02t03:04:05.000z", "2030-01-01T22:04:05-05"
    })
    void timestampsTakeCommonSpellings(String text) {
        assertThat(Timestamps.format(Timestamps.parse("at", text))).isEqualTo("2030-01-02T03:04:05.000Z");
    }

    @Test
    void maskingHidesOverlappingSecretsAndNeverMatchesItsOwnMask() {
        assertThat(Text.masked("bad abcde\nhere", Stream.of("abc", "cde", "*", "*", ""), 100))
                .isEqualTo("bad ***?here");
    }

    @Test
    void aJsonErrorGivesThePlaceButNotTheText() {
        assertThatThrownBy(() -> JsonInput.parse("{\"password\": hunter22}".getBytes(UTF_8), null))
                .hasMessageContaining("line 1")
                .hasMessageNotContaining("hunter22");
    }
}
