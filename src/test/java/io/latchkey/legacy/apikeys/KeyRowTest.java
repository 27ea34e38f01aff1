package io.latchkey.legacy.apikeys;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class KeyRowTest {
    @Property(seed = "85", tries = 1000)
    void globalsAreReadBackAsTheyWereListed(@ForAll("globals") Map<String, String> globals) {
        assertThat(Globals.parse("data", Json.tree(KeyRow.data(globals)))).isEqualTo(globals);
    }

    @Provide
    Arbitrary<Map<String, String>> globals() {
        var text = Arbitraries.strings()
                .withChars("ab é;{“’«\u00A0\uFEFF,=\"'\\\n\t\u001f\u2003\u2028")
                .ofMaxLength(6);
        return Arbitraries.maps(text.ofMinLength(1), text).ofMaxSize(4);
    }
}
