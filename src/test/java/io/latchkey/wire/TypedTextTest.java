package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text as people type it, paste it and save it. */
class TypedTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "“region”=“EU”, “tier”=“gold”",
                "‘region’=‘EU’, tier=”gold”",
                "„region“=„EU“,tier=“gold\"",
                "region=EU\ntier=gold\n",
                "region=EU\r\n\r\ntier=gold",
                "region=EU\rtier=gold",
                "\"region\"=\"EU\"\n\"tier\"=\"gold\"",
                "region=EU,\n tier=gold,\n",
                "\"region\"=\"EU\"; \"tier\"=\"gold\"",
                "\uFEFFregion\u00A0=\u00A0EU\u00A0,\u00A0tier=gold\u200B"
            })
    void globalsAreReadAsMeant(String text) {
        assertThat(Globals.parse("globals", text)).isEqualTo(Map.of("region", "EU", "tier", "gold"));
    }

    @Test
    void anEmptyValueDoesNotSwallowTheNextLine() {
        assertThat(Globals.parse("globals", "region=\ntier=gold")).isEqualTo(Map.of("region", "", "tier", "gold"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a=1; b=2", "a=1;b=", "a=1 b=2", "a=1\tb=2", "a=1&b=2", "a=1|b=2", "a=1，b=2", "a=YQ==; b=2"})
    void severalPairsAreNeverStoredAsOne(String text) {
        assertThatThrownBy(() -> Globals.parse("globals", text)).hasMessageContaining("put a comma between pairs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"«a»=1", "a”=1", "{a=1, b=2}"})
    void aNameKeepsNoStrayMark(String text) {
        assertThatThrownBy(() -> Globals.parse("globals", text)).hasMessageContaining("stray quote or brace");
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://example.org/?a=1&b=2", "Basic YQ==", "cn=sales", "R&D; north", "O’Brien"})
    void oneValueStaysOne(String value) {
        assertThat(Globals.parse("globals", "a=" + value)).isEqualTo(Map.of("a", value));
    }

    @ParameterizedTest
    @CsvSource({
        "Иван, windows-1251",
        "Ян, windows-1251",
        "Γιώργος, windows-1253",
        "שרה, windows-1255",
        "Wałęsa, windows-1250",
        "ヤマダ, Shift_JIS",
        "王伟, GBK",
        "Renée, IBM850",
        "Renée, x-MacRoman"
    })
    void aBodyInAnotherCodePageIsRefusedUnlessItIsNamed(String name, Charset charset) {
        byte[] body = ("\"" + name + "\"").getBytes(charset);

        assertThatThrownBy(() -> JsonInput.parse(body, "application/json"))
                .hasMessageContaining("send UTF-8, or name its charset");
        assertThat(JsonInput.parse(body, "application/json; charset=" + charset).textValue())
                .isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Иван", "Zoë", "it’s"})
    void utf8WithAStrayByteIsRefused(String name) {
        var body = new ByteArrayOutputStream();
        body.writeBytes(("\"" + name + " caf").getBytes(UTF_8));
        body.writeBytes(new byte[] {(byte) 0xE9, '"'});

        assertThatThrownBy(() -> JsonInput.parse(body.toByteArray(), null)).hasMessageContaining("mixes UTF-8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Renée Müller",
                "João Conceição",
                "à Besançon, «\u00A0créé\u00A0»",
                "Þórður þáði, þú",
                "„Fuß“ – 5 € für 3 m²",
                "¿Él? ¡Sí!",
                "Šimon’s œuvre…",
                "äöüß",
                "pä€ss§wörd"
            })
    void westernTextInWindows1252IsRead(String text) {
        byte[] body = ("\"" + text + "\"").getBytes(Charset.forName("windows-1252"));

        assertThat(JsonInput.parse(body, "application/json; charset=ISO-8859-1").textValue())
                .isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1893456000", "\"1893456000\"", "1893456000.5", "1893456000000"})
    void aNumberForATimeIsAnsweredWithWhatToSend(String json) {
        assertThatThrownBy(() -> Timestamps.parse("expiration", Json.read(json)))
                .hasMessageEndingWith("since 1970, send \"2030-01-01T00:00:00Z\"");
    }

    @Test
    void aNameIsMeasuredBeforeItIsNormalisedAndItsMarksAfterwardsToo() {
        assertThat(Text.fault("a" + "\u0301".repeat(500_000), 256)).isEqualTo("must be at most 256 characters");
        assertThat(Text.fault("x" + "\u0344".repeat(16), 256)).isEqualTo(Text.TOO_MANY_MARKS);
        assertThat(Text.fault("e\u0301".repeat(256), 256)).isNull();
    }
}
