package io.latchkey.provider.javascript;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.Secret;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class MaskerTest {

    @Property(seed = "64", tries = 100)
    void masksAPasswordHoweverAScriptSpellsIt(
            @ForAll @CharRange(from = ' ', to = '~') @Chars({'é', '€', '\n', '\u001b'}) @StringLength(max = 20)
                    String tail)
            throws Exception {
        String body =
                "p = payload.password; throw [p, JSON.stringify(p).slice(1, -1), encodeURIComponent(p), encodeURI(p)].join(' ');";
        var request = new AuthenticationRequest("ann", Secret.of("pw" + tail + "."), null, Map.of(), "127.0.0.1");

        assertThat(Scripts.configure(Scripts.around(body), Map.of()).authenticate(request, false))
                .isEqualTo(new Unavailable("line 1: *** *** *** ***"));
    }

    @Test
    void masksEveryPostedValueButTheName() {
        Masker masker = Masker.of(
                Scripts.request(Map.of("otp", 123456, "more", Map.of("codes", List.of("x7")))), List.of("key-1"));

        assertThat(masker.line("ann 123456 x7 key-1 Basic YW5uOmNvcnJlY3QgaG9yc2U="))
                .isEqualTo("ann *** *** *** Basic ***=");
    }

    @Test
    void leavesNoPartOfASecretThatOverlapsAnotherOrTheEndOfTheLine() {
        Masker masker = new Masker(List.of("cd", "abcdef"));

        assertThat(masker.line("<abcdef>")).isEqualTo("<***>");
        assertThat(masker.line("-".repeat(1998) + "abcdef")).doesNotContain("ab");
    }

    @Test
    void aShortPasswordDoesNotGarbleTheReply() {
        assertThat(new Masker(List.of("o")).reply("Sorry")).isEqualTo("Sorry");
    }
}
