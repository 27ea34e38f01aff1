package io.latchkey.grant;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.problem.ProblemException;
import io.latchkey.wire.PercentCoding;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.IntStream;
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

    @Provide
    Arbitrary<String> spelling() {
        return Arbitraries.of(
                        "a",
                        ".",
                        "..",
                        "/",
                        "%2e",
                        "%2F",
                        "%5c",
                        "\\",
                        ";",
                        "%3b",
                        "%25",
                        "2e",
                        "%20",
                        "%00",
                        "%c0%ae",
                        "%ef%bc%8e",
                        "%")
                .list()
                .ofMaxSize(6)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1", tries = 2000)
    void theTreeAgreesWithTheDefinition(
            @ForAll("patterns") List<List<String>> patterns, @ForAll("path") List<String> path) {
        GrantTree tree = new GrantTree(patterns.stream()
                .map(pattern -> new Grant("/" + String.join("/", pattern), List.of(Permission.READ)))
                .toList());
        ResourcePath resource = ResourcePath.parse(String.join("/", path));

        assertThat(tree.allows(Permission.READ, resource))
                .isEqualTo(patterns.stream().anyMatch(pattern -> matches(pattern, path)));
        assertThat(tree.allows(Permission.DELETE, resource)).isFalse();
    }

    @Property(seed = "2", tries = 3000)
    void anAcceptedPathHasTheSameShapeForALenientBackEnd(@ForAll("spelling") String raw) {
        List<String> segments;
        try {
            segments = ResourcePath.parse("/top/" + raw).segments();
        } catch (ProblemException e) {
            assertThat(e.problem().statusCode()).isEqualTo(400);
            return;
        }
        for (String segment : segments) {
            byte[] twice = PercentCoding.decode(segment);
            String lenient =
                    Normalizer.normalize(twice == null ? segment : new String(twice, UTF_8), Normalizer.Form.NFKC);
            assertThat(lenient).doesNotContain("/", "\\", "\0");
            assertThat(segment.replaceAll(";.*", "").strip()).isNotIn("", ".", "..");
            assertThat(lenient.replaceAll(";.*", "").strip()).isNotIn(".", "..");
        }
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
