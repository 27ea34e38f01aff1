package io.latchkey.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.apiconfig.Api;
import io.latchkey.filter.NamedFilter;
import io.latchkey.problem.ProblemException;
import io.latchkey.role.Role;
import io.latchkey.spi.Secret;
import io.latchkey.token.Rotation;
import io.latchkey.token.Token;
import io.latchkey.user.User;
import io.latchkey.wire.Json;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergePatchTest {
    private static final List<Class<?>> RECORDS =
            List.of(Api.class, Role.class, User.class, Token.class, NamedFilter.class, Rotation.class);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {"name": null}                                    | name: must be a string
            {"name": 5}                                       | name: must be a string
            {"nmae": "x"}                                     | nmae: is not a known field; the fields are description, grants, limits, name
            {"grants": {}}                                    | grants: must be an array
            {"grants": [null]}                                | grants[0]: must be an object
            {"grants": ["a"]}                                 | grants[0]: must be an object
            {"grants": [{}, {"resource": true}]}              | grants[1].resource: must be a string
            {"grants": [{"to": 1}]}                           | grants[0].to: is not a known field; the fields are permissions, resource
            {"grants": [{"permissions": "read"}]}             | grants[0].permissions: must be an array
            {"grants": [{"permissions": ["read", 0]}]}        | grants[0].permissions[1]: must be a string
            {"grants": [{"permissions": ["write"]}]}          | grants[0].permissions[0]: 'write' is not read, insert, update or delete
            """)
    void aFaultIsNamedByItsPath(String json, String message) {
        assertThatThrownBy(() -> MergePatch.readNew(Role.class, object(json))).hasMessage(message);
    }

    @Test
    void absentFieldsStayObjectsMergeAndNullResets() {
        User ada = User.named("ada", List.of("Clerk"))
                .with("email", "a@example.com")
                .with("globals", Map.of("a", "1", "b", "2"));

        User patched = new MergePatch<User>(object(
                        "{\"roles\": null, \"globals\": {\"a\": null, \"c\": 3}, \"tokenLifetimeSeconds\": 6.0}"))
                .applyTo(ada);

        assertThat(patched)
                .isEqualTo(ada.with("roles", List.of())
                        .with("globals", Map.of("b", "2", "c", "3"))
                        .with("tokenLifetimeSeconds", 6));
    }

    @Test
    void aSecretIsReadButNeverWrittenOrPrinted() {
        User user = MergePatch.readNew(User.class, object("{\"password\": \"correct horse\"}"));

        assertThat(user.password()).isEqualTo(Secret.of("correct horse"));
        assertThat(Json.tree(user) + " " + user).doesNotContain("horse");
        assertThatThrownBy(() -> MergePatch.readNew(User.class, object("{\"storedHash\": \"x\"}")))
                .hasMessageStartingWith("storedHash: is not a known field");
    }

    @Property(seed = "14", tries = 2000)
    void anyValueOfAnyFieldIsBoundOrIsA400ThatNamesTheField(
            @ForAll("fields") RecordField field, @ForAll("values") JsonNode value) {
        Class<?> type = field.component().getDeclaringRecord();
        try {
            assertThat(MergePatch.readNew(type, Json.object().set(field.name(), value)))
                    .isInstanceOf(type);
        } catch (ProblemException e) {
            assertThat(e.problem().statusCode()).isEqualTo(400);
            assertThat(e.problem().field()).startsWith(field.name());
        }
    }

    @Provide
    Arbitrary<RecordField> fields() {
        return Arbitraries.of(
                RECORDS.stream().flatMap(type -> RecordField.of(type).stream()).toList());
    }

    @Provide
    Arbitrary<JsonNode> values() {
        Arbitrary<JsonNode> scalars = Arbitraries.of(
                        "null", "true", "0", "1.5", "1e400", "4294967297", "\"\"", "\"read\"", "\"a=b\"")
                .map(Json::read);
        Arbitrary<String> names = Arbitraries.of("resource", "permissions", "type", "settings", "");
        return Arbitraries.recursive(
                () -> scalars,
                inner -> Arbitraries.oneOf(
                        inner,
                        inner.list().ofMaxSize(2).map(Json::tree),
                        Arbitraries.maps(names, inner).ofMaxSize(2).map(Json::tree)),
                0,
                3);
    }

    private static ObjectNode object(String json) {
        return (ObjectNode) Json.read(json);
    }
}
