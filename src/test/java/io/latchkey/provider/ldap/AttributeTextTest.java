package io.latchkey.provider.ldap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttributeTextTest {

    @ParameterizedTest
    @CsvSource({
        "objectGUID, 33221100554477668899aabbccddeeff, 00112233-4455-6677-8899-aabbccddeeff",
        "OBJECTGUID, 41414141414141414141414141414141, 41414141-4141-4141-4141-414141414141",
        "objectGUID, 00ff, 00ff",
        "objectSid, 01020000000000052000000020020000, S-1-5-32-544",
        "objectSid, 0101000000000005ffffffff, S-1-5-4294967295",
        "objectSid, 010200000000000520000000, 010200000000000520000000",
        "uid, 5a6fc3ab, Zoë",
        "uid, 5a6feb, 5a6feb",
        "uid, 410042, 410042"
    })
    void readsEachKindOfValue(String attribute, String hex, String text) {
        assertThat(AttributeText.of(attribute, HexFormat.of().parseHex(hex))).isEqualTo(text);
    }

    @Property(seed = "67", tries = 300)
    void textStaysAsItIs(@ForAll @CharRange(from = ' ', to = '\u2fff') String text) {
        assertThat(AttributeText.of("cn", text.getBytes(UTF_8))).isEqualTo(text);
    }

    @Property(seed = "68", tries = 500)
    void valuesThatDifferInOneBitReadDifferently(
            @ForAll @Size(16) byte[] value, @ForAll @IntRange(max = 127) int bit, @ForAll boolean sidHeader) {
        if (sidHeader) {
            value[0] = 1;
            value[1] = 2;
        }
        byte[] other = value.clone();
        other[bit / 8] = (byte) (other[bit / 8] ^ (1 << (bit % 8)));

        for (String attribute : new String[] {"objectGUID", "objectSid", "unknown"}) {
            assertThat(AttributeText.of(attribute, value)).isNotEqualTo(AttributeText.of(attribute, other));
        }
    }
}
