package io.latchkey.door;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class GuardedHeaderTest {
    private static final String PUNCTUATION = "!#$%&'*+-.^_`|~";

    @Property(seed = "1", tries = 500)
    void anyCaseAndPunctuationIsRecognised(@ForAll GuardedHeader header, @ForAll Random random) {
        StringBuilder name = new StringBuilder();
        header.spelling().chars().forEach(c -> {
            int letter = random.nextBoolean() ? Character.toUpperCase(c) : c;
            name.append(c == '-' ? PUNCTUATION.charAt(random.nextInt(PUNCTUATION.length())) : (char) letter);
        });

        assertThat(GuardedHeader.resembling(name.toString())).isEqualTo(header);
    }

    @Example
    void otherHeadersAreLeftAlone() {
        for (String name :
                new String[] {"", "X", "X-Auth-Users", "X-Auth-Token", "XAuthUser", "Y-Auth-User", "X-Request-Id"}) {
            assertThat(GuardedHeader.resembling(name)).as(name).isNull();
        }
    }
}
