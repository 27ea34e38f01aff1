package io.latchkey.door;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.wire.QueryString;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class QueryTest {
    @Property(seed = "1", tries = 300)
    void onlyTheTokenIsRemoved(
            @ForAll("others") List<String> others,
            @ForAll @IntRange(max = 15) int escapes,
            @ForAll @IntRange(max = 9) int place) {
        List<String> pairs = new ArrayList<>(others);
        pairs.add(Math.min(place, pairs.size()), spell("auth", escapes) + "=secret:1");
        String query = String.join("&", pairs);

        assertThat(QueryString.of(query).named("auth"))
                .extracting(QueryString.Pair::rawValue)
                .containsExactly("secret:1");
        assertThat(QueryString.of(query).without("auth").toString()).isEqualTo(String.join("&", others));
    }

    @Property(seed = "2", tries = 300)
    void anOverrideIsFoundHoweverItIsEscaped(
            @ForAll("others") List<String> others,
            @ForAll @IntRange(max = 127) int escapes,
            @ForAll boolean semicolon) {
        String query = String.join("&", others);

        assertThat(MethodOverrides.inQuery(query)).isEmpty();
        assertThat(MethodOverrides.inQuery(
                        query + (semicolon ? ";" : "&") + spell("_method", escapes) + "=" + spell("PUT", escapes)))
                .containsExactly("PUT");
    }

    @Provide
    Arbitrary<List<String>> others() {
        return Arbitraries.of("author=x", "a=auth", "xauth=1", "%", "q=%zz", "method=PUT", "a=b=c", "flag", "é=+")
                .list()
                .ofMinSize(1)
                .ofMaxSize(6);
    }

    /** Escapes the characters whose bits are set. */
    private static String spell(String word, int escapes) {
        StringBuilder spelt = new StringBuilder();
        for (int i = 0; i < word.length(); i++) {
            spelt.append(((escapes >> i) & 1) == 1 ? "%%%02x".formatted((int) word.charAt(i)) : word.charAt(i));
        }
        return spelt.toString();
    }
}
