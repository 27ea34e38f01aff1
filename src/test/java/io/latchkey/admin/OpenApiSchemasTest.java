package io.latchkey.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.PersonalTokens;
import io.latchkey.apiconfig.ProviderChoice;
import io.latchkey.definition.Applied;
import io.latchkey.filter.NamedFilter;
import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.input.RecordField;
import io.latchkey.limit.Limit;
import io.latchkey.limit.LimitStatus;
import io.latchkey.limit.Period;
import io.latchkey.portal.Key;
import io.latchkey.portal.NewKey;
import io.latchkey.role.Role;
import io.latchkey.spi.Secret;
import io.latchkey.token.Rotation;
import io.latchkey.token.Token;
import io.latchkey.trust.Issuer;
import io.latchkey.trust.IssuerRule;
import io.latchkey.trust.JwtTrial;
import io.latchkey.usage.Attention;
import io.latchkey.usage.BusyCaller;
import io.latchkey.usage.Counts;
import io.latchkey.usage.Usage;
import io.latchkey.user.User;
import io.latchkey.wire.Json;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.RestAssured;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The description is written by hand, so this holds its schemas to the records, field by field. */
@QuarkusTest
class OpenApiSchemasTest {
    private static final Map<Type, String> SCALARS = Map.of(
            String.class,
            "string",
            Secret.class,
            "string",
            Instant.class,
            "string date-time",
            boolean.class,
            "boolean",
            int.class,
            "integer int32",
            Integer.class,
            "integer int32",
            long.class,
            "integer int64",
            Long.class,
            "integer int64",
            Boolean.class,
            "boolean");

    private JsonNode schemas;

    @BeforeEach
    void readDescription() {
        schemas =
                Json.read(RestAssured.get("/q/openapi?format=json").asString()).at("/components/schemas");
    }

    @Test
    void eachCollectionsSchemasHaveTheFieldsOfItsRecord() {
        Map.of(
                        "Api",
                        Api.class,
                        "Role",
                        Role.class,
                        "User",
                        User.class,
                        "Token",
                        Token.class,
                        "Filter",
                        NamedFilter.class,
                        "Issuer",
                        Issuer.class)
                .forEach((name, type) -> {
                    JsonNode shown = Json.tree(RecordField.defaultsOf(type));
                    assertFields(name, type, field -> shown.has(field.name()));
                    assertFields("New" + name, type, field -> field.readOnly() == null);
                    assertFields(name + "Patch", type, field -> field.readOnly() == null);
                    for (RecordField field : RecordField.of(type)) {
                        if (shown.has(field.name())) {
                            assertThat(schemas.at("/" + name + "/properties/" + field.name() + "/nullable")
                                            .asBoolean())
                                    .as("%s.%s is nullable", name, field.name())
                                    .isEqualTo(
                                            field.component().getAnnotatedType().isAnnotationPresent(Nullable.class));
                        }
                    }
                });
    }

    @Test
    void soHaveTheSchemasOfTheirPartsAndActions() {
        for (Class<?> type : List.of(
                ProviderChoice.class,
                PersonalTokens.class,
                IssuerRule.class,
                JwtTrial.JwtToCheck.class,
                JwtTrial.JwtCheck.class,
                JwtTrial.RuleMatch.class,
                Usage.class,
                Usage.Point.class,
                Counts.class,
                BusyCaller.class,
                Attention.class,
                Attention.TokenNote.class,
                Attention.QuotaNote.class,
                Key.class,
                NewKey.class,
                Applied.class,
                Applied.Change.class,
                RightsResource.OwnRights.class,
                Grant.class,
                Limit.class,
                LimitStatus.class,
                Rotation.class,
                TokensResource.TokenOwner.class,
                TokensResource.DisabledTokens.class)) {
            assertFields(type.getSimpleName(), type, field -> true);
        }
        assertThat(schemas.at("/Period/enum")).isEqualTo(Json.tree(Period.values()));
        assertThat(schemas.at("/Permission/enum")).isEqualTo(Json.tree(Permission.values()));
    }

    private void assertFields(String schema, Class<?> type, Predicate<RecordField> included) {
        Map<String, String> described = new TreeMap<>();
        schemas.path(schema)
                .path("properties")
                .properties()
                .forEach(field -> described.put(field.getKey(), typeOf(field.getValue())));

        assertThat(described)
                .as(schema)
                .isEqualTo(RecordField.of(type).stream()
                        .filter(field -> !field.isInternal() && included.test(field))
                        .collect(Collectors.toMap(RecordField::name, field -> typeOf(field.type()))));
    }

    private static String typeOf(JsonNode property) {
        if (property.has("$ref")) {
            return property.get("$ref").asText().replaceFirst(".*/", "");
        }
        String type = property.path("type").asText();
        return switch (type) {
            case "array" -> "List of " + typeOf(property.path("items"));
            case "object" ->
                property.path("additionalProperties").isBoolean()
                        ? "ObjectNode"
                        : "Map of " + typeOf(property.path("additionalProperties"));
            default -> (type + " " + property.path("format").asText().replace("password", "")).strip();
        };
    }

    private static String typeOf(Type type) {
        if (type instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            return ((Class<?>) container.getRawType()).getSimpleName() + " of "
                    + typeOf(arguments[arguments.length - 1]);
        }
        return SCALARS.getOrDefault(type, ((Class<?>) type).getSimpleName());
    }
}
