package io.latchkey.grant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrantsTest {

    @Provide
    Arbitrary<List<List<String>>> patterns() {
        return Arbitraries.of("a", "b", "*", "**").list().ofMaxSize(4).list().ofMaxSize(4);
    }

    @Provide
    Arbitrary<List<String>> path() {
        return Arbitraries.of("a", "b", "c", "*").list().ofMaxSize(5);
    }

    @Property(seed = "1", tries = 2000)
    void theTreeAgreesWithTheDefinition(
            @ForAll("patterns") List<List<String>> patterns, @ForAll("path") List<String> path) {
        GrantTree tree = new GrantTree(patterns.stream()
                .map(pattern -> new Grant("/" + String.join("/", pattern), List.of(Permission.READ)))
                .toList());
        ResourcePath resource = ResourcePath.parse(String.join("/", path));

        assertThat(tree.allows(Permission.READ, resource, Reach.SELF))
                .isEqualTo(patterns.stream().anyMatch(pattern -> matches(pattern, path)));
        assertThat(tree.allows(Permission.DELETE, resource, Reach.SELF)).isFalse();
        // No pattern has more than four segments, or the segment "new".
        List<Boolean> coveredAtDepth = IntStream.rangeClosed(0, 6)
                .mapToObj(depth -> Stream.concat(path.stream(), Collections.nCopies(depth, "new").stream())
                        .toList())
                .map(below -> patterns.stream().anyMatch(pattern -> matches(pattern, below)))
                .toList();
        assertThat(tree.allows(Permission.READ, resource, Reach.CHILDREN))
                .isEqualTo(coveredAtDepth.get(0) && coveredAtDepth.get(1));
        assertThat(tree.allows(Permission.READ, resource, Reach.ALL_BELOW)).isEqualTo(!coveredAtDepth.contains(false));
    }

    @ParameterizedTest
    @CsvSource({
        "/a%20b/,a b",
        "/demo:customer,demo:customer",
        "/%E6%B3%A8%E6%96%87/1,注文/1",
        "/.well-known/a..b,.well-known/a..b",
        "/50%25,50%",
        "/a;v=1,a;v=1"
    })
    void ordinaryPathsAreRead(String raw, String decoded) {
        assertThat(ResourcePath.parse(raw)).hasToString(decoded);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "orders*", "a/../b", "a//b", "a\\b"})
    void aPatternThatCannotMeanWhatItSaysIsRefused(String pattern) {
        assertThatThrownBy(() -> Grant.checkPattern("resource", pattern)).hasMessageStartingWith("resource: ");
    }

    private static boolean matches(List<String> pattern, List<String> path) {
        if (pattern.isEmpty()) {
            return path.isEmpty();
        }
        List<String> rest = pattern.subList(1, pattern.size());
        if (pattern.get(0).equals("**")) {
            return IntStream.rangeClosed(0, path.size())
                    .anyMatch(skip -> matches(rest, path.subList(skip, path.size())));
        }
        return !path.isEmpty()
                && (pattern.get(0).equals("*") || pattern.get(0).equals(path.get(0)))
                && matches(rest, path.subList(1, path.size()));
    }
}
