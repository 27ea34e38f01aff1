package io.latchkey.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The served OpenAPI description only grows from release to release. */
class OpenApiGrowthIT {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String current = descriptionOf(Server.shared());

    @ParameterizedTest
    @MethodSource(Release.ALL)
    void nothingBreaksAClientOfARelease(Release release) {
        try (Server old = release.server().start()) {
            assertThat(OpenApiBreaks.between(descriptionOf(old), current)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /paths                                           | /admin/v1/audit |
            /paths/~1admin~1v1~1audit/get                    | operationId     | "renamed"
            /components/schemas/Token/properties             | id              |
            /components/schemas/Token/properties             | hint            |
            /components/schemas/Token/properties/id          | type            | "string"
            /components/schemas/Token/properties/active      | nullable        | true
            /components/schemas/Token/properties/origin      | enum            | ["admin", "sign-on", "basic", "new"]
            /components/schemas/Token/properties/origin      | enum            |
            /components/schemas/NewToken                     | required        | ["name", "roles"]
            /components/schemas/NewToken/properties          | description     |
            /components/schemas/TokenPatch/properties/roles  | nullable        |
            /components/parameters/pagesize                  | required        | true
            """)
    void theComparisonNoticesABreak(String parent, String field, String value) throws IOException {
        assertThat(breaksAfterSetting(parent, field, value)).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /components/schemas/Token/properties    | colour | {"type": "string"}
            /components/schemas/NewToken/properties | colour | {"type": "string"}
            /paths                                  | /new   | {"get": {"responses": {"204": {"description": "Done"}}}}
            """)
    void theComparisonAllowsAnAddition(String parent, String field, String value) throws IOException {
        assertThat(breaksAfterSetting(parent, field, value)).isEmpty();
    }

    /** A null value removes the field. */
    private List<String> breaksAfterSetting(String parent, String field, String value) throws IOException {
        var edited = JSON.readTree(current);
        var node = (ObjectNode) edited.requiredAt(parent);
        if (value == null) {
            node.remove(field);
        } else {
            node.set(field, JSON.readTree(value));
        }
        return OpenApiBreaks.between(current, edited.toString());
    }

    private static String descriptionOf(Server server) {
        return server.request()
                .get("/q/openapi?format=json")
                .then()
                .statusCode(200)
                .extract()
                .asString();
    }
}
