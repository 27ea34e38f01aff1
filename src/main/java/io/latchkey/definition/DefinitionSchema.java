package io.latchkey.definition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.apiconfig.Api;
import io.latchkey.input.Patchable;
import io.latchkey.input.RecordField;
import io.latchkey.wire.Json;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;

/** The JSON Schema of a definition, derived from the management API's records. The YAML reader follows it too. */
public final class DefinitionSchema {
    private static final ObjectNode SCHEMA = derive();

    private DefinitionSchema() {}

    /** Do not alter it. */
    public static JsonNode get() {
        return SCHEMA;
    }

    private static ObjectNode derive() {
        ObjectNode schema = Json.object()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "Latchkey API definition");
        schema.setAll(of(Api.class));
        schema.putObject("patternProperties").putObject("^(x-|\\$schema$)");
        for (Section section : Section.values()) {
            ObjectNode item = of(section.type);
            item.putArray("required").add("name");
            schema.withObjectProperty("properties")
                    .putObject(section.field())
                    .put("type", "array")
                    .set("items", item);
        }
        return schema;
    }

    private static ObjectNode of(Type type) {
        ObjectNode schema = Json.object();
        if (type instanceof ParameterizedType container) {
            return container.getRawType() == List.class
                    ? schema.put("type", "array").set("items", of(container.getActualTypeArguments()[0]))
                    : schema.put("type", "object")
                            .set("additionalProperties", anyOf("string", "number", "boolean", "null"));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord()) {
            return ofRecord(plain);
        }
        if (plain.isEnum()) {
            return schema.set("enum", Json.tree(plain.getEnumConstants()));
        }
        if (plain == boolean.class || plain == Boolean.class) {
            return schema.put("type", "boolean");
        }
        if (plain.isPrimitive() || Number.class.isAssignableFrom(plain)) {
            return schema.put("type", "integer");
        }
        return schema.put("type", plain == ObjectNode.class ? "object" : "string");
    }

    private static ObjectNode ofRecord(Class<?> type) {
        ObjectNode schema = Json.object().put("type", "object").put("additionalProperties", false);
        ObjectNode properties = schema.putObject("properties");
        JsonNode defaults = Json.tree(Patchable.class.isAssignableFrom(type) ? RecordField.defaultsOf(type) : null);
        for (RecordField field : RecordField.of(type)) {
            if (!field.isInternal() && field.readOnly() == null) {
                ObjectNode property = of(field.type());
                JsonNode byDefault = defaults.path(field.name());
                if (field.name().equals("globals")) {
                    property.setAll(anyOf("object", "string"));
                } else if (byDefault.isNull() || (defaults.isObject() && byDefault.isMissingNode())) {
                    property.setAll(anyOf(property.path("type").asText(), "null"));
                } else if (byDefault.isBoolean()
                        || byDefault.isNumber()
                        || !byDefault.asText().isEmpty()) {
                    property.set("default", byDefault);
                }
                properties.set(field.name(), property);
            }
        }
        return schema;
    }

    private static ObjectNode anyOf(String... types) {
        return Json.object().set("type", Json.tree(List.of(types)));
    }
}
