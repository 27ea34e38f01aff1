package io.latchkey.legacy.export;

import static io.latchkey.legacy.Exports.read;
import static io.latchkey.legacy.Exports.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.legacy.Fixture;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ExportPropertiesTest {
    private static final List<byte[]> FORMS = List.of(
            new Fixture().zip(),
            new Fixture().json(),
            Fixture.project().toString().getBytes(UTF_8));
    private static final List<String> ODD_VALUES = List.of(
            "null",
            "true",
            "-1",
            "1e999",
            "\"\"",
            "\"\\u0000\"",
            "\"x\"",
            "[]",
            "[null]",
            "[[]]",
            "[{}]",
            "{}",
            "{\"a\":null}",
            "{\"a\":{}}");

    @Property(seed = "81", tries = 300)
    void anExportThatIsCutShortIsNeverAccepted(
            @ForAll @IntRange(max = 2) int form, @ForAll @IntRange(max = 9999) int share) {
        byte[] whole = FORMS.get(form);

        assertThat(refusal(Arrays.copyOf(whole, whole.length * share / 10_000)).statusCode())
                .isEqualTo(400);
    }

    @Property(seed = "82", tries = 1000)
    void aDamagedByteIsReadOrRefused(
            @ForAll @IntRange(max = 2) int form, @ForAll @IntRange(max = 9999) int share, @ForAll byte value) {
        byte[] damaged = FORMS.get(form).clone();
        damaged[damaged.length * share / 10_000] = value;

        assertReadOrRefused(damaged);
    }

    @Property(seed = "83", tries = 1000)
    void aFieldOfAnyTypeIsReadOrRefused(
            @ForAll boolean project, @ForAll @IntRange(max = 9999) int share, @ForAll @IntRange(max = 13) int value) {
        JsonNode export = project ? Fixture.project() : Json.read(new Fixture().text());
        List<Map.Entry<String, ObjectNode>> fields = new ArrayList<>();
        collect(export, fields);
        Map.Entry<String, ObjectNode> field = fields.get(fields.size() * share / 10_000);
        field.getValue().set(field.getKey(), Json.read(ODD_VALUES.get(value)));

        assertReadOrRefused(export.toString().getBytes(UTF_8));
    }

    private static void assertReadOrRefused(byte[] export) {
        try {
            assertThat(read(export).settings().name()).isNotBlank();
        } catch (ProblemException e) {
            assertThat(e.problem().statusCode()).isIn(400, 413);
            assertThat(e.problem().errorMessage()).doesNotContain("_key");
        }
    }

    private static void collect(JsonNode node, List<Map.Entry<String, ObjectNode>> fields) {
        if (node instanceof ObjectNode object) {
            object.fieldNames().forEachRemaining(name -> fields.add(Map.entry(name, object)));
        }
        node.forEach(child -> collect(child, fields));
    }
}
