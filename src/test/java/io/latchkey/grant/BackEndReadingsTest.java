package io.latchkey.grant;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.problem.ProblemException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Whatever path is allowed, no model of a back end serves a resource that the role does not cover. */
@SuppressWarnings("UnnecessaryLambda") // The steps read better as a table.
class BackEndReadingsTest {
    private static final UnaryOperator<String> DECODE = path -> decode(path, UTF_8);
    private static final UnaryOperator<String> MERGE_SLASHES = path -> path.replaceAll("/+", "/");
    private static final UnaryOperator<String> BACKSLASHES = path -> path.replace('\\', '/');
    private static final UnaryOperator<String> DROP_PARAMETERS = path -> path.replaceAll(";[^/]*", "");
    private static final UnaryOperator<String> TRIM = path -> path.replaceAll(" *(/|$) *", "$1");
    private static final UnaryOperator<String> FOLD = path -> Normalizer.normalize(path, Normalizer.Form.NFKC);
    private static final UnaryOperator<String> DROP_INVALID = path -> path.replace("\uFFFD", "");
    private static final UnaryOperator<String> OVERLONG =
            path -> path.replace("%c0%ae", ".").replace("%c0%af", "/");
    private static final UnaryOperator<String> WIDE_ESCAPES =
            path -> path.replace("%u002e", ".").replace("%u002f", "/");

    /** Each is what a back end does to a path before it splits it at slashes and resolves dot segments. */
    private static final Map<String, List<UnaryOperator<String>>> MODELS = Map.of(
            "keeps escapes until it has split", List.of(),
            "decodes first", List.of(DECODE),
            "decodes and merges", List.of(DECODE, MERGE_SLASHES),
            "servlet container", List.of(DROP_PARAMETERS, DECODE, MERGE_SLASHES),
            "decodes, then drops parameters", List.of(DECODE, DROP_PARAMETERS, TRIM, MERGE_SLASHES),
            "decodes twice", List.of(DECODE, DECODE, DROP_PARAMETERS, MERGE_SLASHES),
            "old Windows server", List.of(OVERLONG, DECODE, WIDE_ESCAPES, DECODE, BACKSLASHES, TRIM, MERGE_SLASHES),
            "folds Unicode", List.of(DECODE, DROP_INVALID, FOLD, BACKSLASHES, MERGE_SLASHES),
            "Latin-1", List.of(path -> decode(path, ISO_8859_1), FOLD, TRIM, MERGE_SLASHES));

    @Provide
    Arbitrary<String> spelling() {
        return Arbitraries.of(
                        "a",
                        "a",
                        "b",
                        "/",
                        "/",
                        "/",
                        ".",
                        "..",
                        "%2e",
                        "%2F",
                        "%5c",
                        "\\",
                        ";",
                        "%3b",
                        "%25",
                        "2e",
                        "2f",
                        "u002e",
                        "%20",
                        "%00",
                        "%c0%ae",
                        "%c0%af",
                        "%e9",
                        "%a0",
                        "%ef%bc%8e",
                        "%ef%bc%8f",
                        "%")
                .list()
                .ofMaxSize(7)
                .map(parts -> "/a/" + String.join("", parts));
    }

    @Property(seed = "1", tries = 6000)
    void anAllowedPathStaysInsideItsGrant(@ForAll("spelling") String raw) {
        ResourcePath path;
        try {
            path = ResourcePath.ofRequest(raw);
        } catch (ProblemException e) {
            assertThat(e.problem().statusCode()).isEqualTo(400);
            return;
        }
        for (String pattern : List.of("a/**", "a/*", "a/*/**", "a/b/**", "a/*/b")) {
            GrantTree role = role(pattern);
            if (role.allows(Permission.READ, path, Reach.SELF)) {
                MODELS.forEach(
                        (model, steps) -> assertThat(role.allows(Permission.READ, served(raw, steps), Reach.SELF))
                                .as("%s under %s, for a back end that is: %s", raw, pattern, model)
                                .isTrue());
            }
        }
    }

    @Example
    void aDoubtfulPathNeedsNoMoreThanEverythingBelowItsSureSegments() {
        for (String raw :
                List.of("/a/grp%2Fapp", "/a//b", "/a/caf%E9.html", "/a/%80", "/a/b/c%5Cd/e", "/a/v1.2%2F..x")) {
            assertThat(role("a/**").allows(Permission.READ, ResourcePath.ofRequest(raw), Reach.SELF))
                    .as(raw)
                    .isTrue();
            assertThat(role("a/*").allows(Permission.READ, ResourcePath.ofRequest(raw), Reach.SELF))
                    .as(raw)
                    .isFalse();
        }
        assertThat(role("a/*/**").allows(Permission.READ, ResourcePath.ofRequest("/a/grp%2Fapp"), Reach.SELF))
                .isTrue();
        assertThat(role("a/*/**").allows(Permission.READ, ResourcePath.ofRequest("/a//"), Reach.SELF))
                .isFalse();
    }

    @Example
    void noGrantAllowsADotSegmentOrAControlCharacter() {
        for (String raw : List.of(
                "b%2F..",
                "b%5C.%5Cc",
                "%2525252e",
                "%25u002e%25u002e",
                "%c0%2e%c0%2e",
                "%e0%80%ae",
                ".%ff.",
                "b%a3%af..",
                "%E2%80%A5",
                "..%3Fx",
                "..%20",
                "%e9%0a",
                "%c0%8a",
                "%2500",
                "%c2%85")) {
            assertThatThrownBy(() -> ResourcePath.ofRequest("/a/" + raw))
                    .as(raw)
                    .hasMessageMatching("The path has a (dot segment|control character)");
        }
    }

    @Example
    void noGrantAllowsWhatOnlyOneKindOfBackEndWouldMisread() {
        // A no-break space in Latin-1, an overlong backslash, and characters that are not encoded at all.
        for (String raw : List.of(
                "x%2F%a0..%a0",
                "x%25c1%259c..",
                "%25c0%25ae",
                "?",
                "#",
                "a\177",
                " ..",
                "a%" + "25".repeat(9) + "41",
                "a" + "%CC%81".repeat(31))) {
            assertThatThrownBy(() -> ResourcePath.ofRequest("/a/" + raw))
                    .as(raw)
                    .isInstanceOf(ProblemException.class);
        }
        assertThat(ResourcePath.ofRequest("/a/ ").doubt()).contains("empty");
    }

    @Example
    void onlyLatchkeysOwnNamesAreReservedAndOnlyAtTheStart() {
        assertThat(Stream.of("@whoami", "%40token/a", "@acme", "xtoken", "a/@whoami", "")
                        .map(raw -> ResourcePath.parse(raw).isReserved()))
                .containsExactly(true, true, false, false, false, false);
    }

    private static GrantTree role(String pattern) {
        return new GrantTree(List.of(new Grant(pattern, List.of(Permission.READ))));
    }

    private static ResourcePath served(String raw, List<UnaryOperator<String>> steps) {
        String path = raw;
        for (UnaryOperator<String> step : steps) {
            path = step.apply(path);
        }
        List<String> segments = new ArrayList<>();
        for (String sent : path.replaceAll("^/|/$", "").split("/", -1)) {
            String segment = steps.isEmpty() ? DECODE.apply(sent) : sent;
            if (segment.equals("..") && !segments.isEmpty()) {
                segments.remove(segments.size() - 1);
            } else if (!segment.equals(".")) {
                segments.add(segment);
            }
        }
        return new ResourcePath(segments, null, true);
    }

    private static String decode(String path, Charset charset) {
        String bytes = new String(path.getBytes(UTF_8), ISO_8859_1);
        String decoded = Pattern.compile("%(\\p{XDigit}{2})")
                .matcher(bytes)
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        return new String(decoded.getBytes(ISO_8859_1), charset);
    }
}
