package io.latchkey.definition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.apiconfig.Api;
import io.latchkey.input.MergePatch;
import io.latchkey.problem.ProblemException;
import io.latchkey.token.Token;
import io.latchkey.wire.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Reading YAML and JSON as people save them. */
class DocumentTest {
    private static final String SAMPLE = """
            title: Café
            basicEnabled: no
            versions: [1.10]
            tokens:
              - name: no
                sha256: 0123456789012345678901234567890123456789012345678901234567890123
                globals: {zip: 01234, on: off}
            """;

    @Example
    void whatHasNoQuotesIsReadAsItsFieldMeansItInAnyEncoding() {
        for (byte[] bytes : List.of(
                SAMPLE.getBytes(UTF_8),
                ("\uFEFF---\n" + SAMPLE + "---\n").replace("\n", "\r\n").getBytes(UTF_8),
                ("\uFEFF" + SAMPLE).getBytes(StandardCharsets.UTF_16LE),
                SAMPLE.getBytes(StandardCharsets.UTF_16),
                SAMPLE.getBytes(StandardCharsets.ISO_8859_1))) {
            Document document = read(bytes, null);
            Api api = MergePatch.readNew(Api.class, document.settings());
            Token token = firstToken(document);

            assertThat(List.of(api.title(), api.basicEnabled(), api.versions()))
                    .containsExactly("Café", false, List.of("1.10"));
            assertThat(List.of(token.name(), token.globals()))
                    .containsExactly("no", Map.of("zip", "01234", "on", "off"));
            assertThat(token.givenHash()).startsWith(0x01, 0x23);
        }
    }

    @Example
    void aFaultNamesItsLineAndQuotesNoSecret() {
        Map.of(
                        "title: a\nroles:\n\t- name: s3cret",
                                "Line 3: roles: this is not valid YAML, at column 1: there is a tab",
                        "users:\n  - name: a\n    password: s3cret\n    password: b",
                                "Line 4: users[0].password: is given twice",
                        "users:\n  - password: *s3cret", "Line 2: users[0].password: starts with *",
                        "users:\n  - password: &s3cret", "Line 2: users[0].password: is an anchor",
                        "users:\n  - password: !s3cret", "Line 2: users[0].password: has a YAML tag",
                        "title: a\n---\ntitle: s3cret", "Line 3: A second document",
                        "{\n\t\"title\": s3cret}", "Line 2: this is not valid JSON",
                        "title: a\ntokens:\n# - name: s3cret", "Line 2: tokens: must be a list",
                        "# all on one line title: s3cret", "Line 1: The definition is empty",
                        "\ntitle: s3cret\u0001", "Line 2: there is a control character")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text))
                        .hasMessageStartingWith(message)
                        .hasMessageNotContaining("s3cret"));
        assertThatThrownBy(() ->
                        firstToken(read("tokens:\n  - name: a\n    limits:\n      - name: b\n        per: week\n")))
                .hasMessageStartingWith("Line 5: tokens[0].limits[0].per: 'week' is not second");
    }

    @Example
    void aliasesAndMergesWorkButCannotMultiplyPastTheLimits() {
        Token token = firstToken(
                read("x-usual: &usual {roles: [A], active: no, name: b}\ntokens:\n  - {name: a, <<: *usual}"));
        String bomb = IntStream.range(1, 40)
                .mapToObj(i -> "x-%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ",").repeat(9)))
                .collect(Collectors.joining("", "x-0: &a0 text\n", ""));

        assertThat(List.of(token.name(), token.roles(), token.active())).containsExactly("a", List.of("A"), false);
        assertThatThrownBy(() -> read(bomb)).hasMessageContaining("with its aliases written out");
        assertThatThrownBy(() -> read("x-a: &a {}\ntokens: [" + "*a,\n".repeat(200_001) + "]"))
                .hasMessageContaining("at most 200000 items");
        assertThatThrownBy(() -> read("title: " + "[".repeat(100))).hasMessageContaining("nested deeper");
    }

    @Example
    void onlyFilesAreExpandedAndAVariableStaysOneValue() {
        String text = "title: a ${A} $${B}\nprovider: {settings: {script: 'x = `${y}`'}}";
        var variables = new Variables(Map.of("A", "$1\nactive: no")::get);

        assertThat(read(text).settings().path("title").asText()).isEqualTo("a ${A} $${B}");
        assertThat(read(text.getBytes(UTF_8), variables).settings().toString())
                .isEqualTo(
                        "{\"title\":\"a $1\\nactive: no ${B}\",\"provider\":{\"settings\":{\"script\":\"x = `${y}`\"}}}");
        assertThatThrownBy(() -> read("\ntitle: ${b}".getBytes(UTF_8), variables))
                .hasMessage("Line 2: title: the variable b is not set");
        assertThatThrownBy(() -> read("title: ${A:-x}".getBytes(UTF_8), variables))
                .hasMessageContaining("does not start a ${NAME}");
    }

    @Property(seed = "1", tries = 1000)
    void whatIsWrittenIsReadBack(@ForAll("text") String value, @ForAll("text") String key, @ForAll boolean asYaml)
            throws IOException {
        ObjectNode settings = Json.object().put("title", value);
        settings.putObject("provider").putObject("settings").put(key, value);
        var bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = DefinitionWriter.generator(bytes, asYaml)) {
            out.writeTree(settings);
        }

        assertThat(read(bytes.toByteArray(), null).settings().toString())
                .as(bytes.toString(UTF_8))
                .isEqualTo(settings.toString());
    }

    @Property(seed = "2", tries = 2000)
    void anyTextIsADocumentOrAClearError(@ForAll("text") String one, @ForAll("text") String other) {
        try {
            assertThat(read("tokens: " + one + "\n" + other).settings().isObject())
                    .isTrue();
        } catch (ProblemException e) {
            assertThat(e.getMessage()).startsWith("Line ");
        }
    }

    @Provide
    Arbitrary<String> text() {
        return Arbitraries.of(
                        "a", "no", "null", "Null", "~", "1.10", "0x1", " ", "\n", "\r", "\t", "- ", ": ", "#", "'",
                        "\"", "\\", "\\U", "[", "]", "{", "}", ",", "&a ", "*a", "!", "|", ">", "<<", "?", "%", "---",
                        "é", "😀", "\u0085", "\u2028", "\uFEFF", "\u0007")
                .list()
                .ofMaxSize(6)
                .map(parts -> String.join("", parts));
    }

    private static Token firstToken(Document document) {
        return document.withItem(Section.TOKENS, 0, item -> MergePatch.readNew(Token.class, item));
    }

    private static Document read(String text) {
        return read(text.getBytes(UTF_8), null);
    }

    private static Document read(byte[] bytes, Variables variables) {
        try {
            return Document.read(new ByteArrayInputStream(bytes), null, variables);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
