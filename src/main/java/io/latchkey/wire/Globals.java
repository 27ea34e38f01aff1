package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.problem.Problem;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The name/value pairs of a token or user. */
public final class Globals {
    private static final int MAX_BYTES = 4096;

    private Globals() {}

    /** Reads a JSON object, whose numbers and booleans become text, or the text spelling. Null is none. */
    public static Map<String, String> parse(String field, JsonNode value) {
        if (value.isNull() || value.isMissingNode()) {
            return Map.of();
        }
        if (value.isTextual()) {
            return parse(field, value.textValue());
        }
        if (!value.isObject()) {
            throw Problem.badInput(field, "must be an object, or text such as \"region\"=\"EU\"")
                    .exception();
        }
        Map<String, String> globals = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> pair : value.properties()) {
            if (!pair.getValue().isValueNode() || pair.getValue().isNull()) {
                throw Problem.badInput(field, "the value of '" + pair.getKey() + "' must be text")
                        .exception();
            }
            globals.put(pair.getKey(), pair.getValue().asText());
        }
        return check(field, globals);
    }

    /** Reads {@code "region"="EU", tier=gold}, or one pair a line. */
    public static Map<String, String> parse(String field, String text) {
        return check(field, GlobalsText.read(field, text));
    }

    /** Writes {@code a=b,c=d}, with a string literal wherever that would not be read back the same. */
    public static String format(Map<String, String> globals) {
        return GlobalsText.write(globals);
    }

    /** Returns the same pairs if they can be stored. */
    public static Map<String, String> check(String field, Map<String, String> globals) {
        globals.forEach((name, value) -> {
            if (name == null || name.isEmpty()) {
                throw Problem.badInput(field, "a name is empty").exception();
            }
            if (value == null || !Text.isStorable(name) || !Text.isStorable(value)) {
                throw Problem.badInput(field, "must be text without NUL or unpaired surrogates")
                        .exception();
            }
        });
        if (Json.tree(globals).toString().getBytes(UTF_8).length > MAX_BYTES) {
            throw Problem.badInput(field, "must be at most 4 KB as JSON").exception();
        }
        return Collections.unmodifiableMap(globals);
    }

    /** Reads a stored column. */
    public static Map<String, String> stored(String json) {
        if (json.equals("{}")) {
            return Map.of();
        }
        Map<String, String> globals = new LinkedHashMap<>();
        Json.read(json)
                .properties()
                .forEach(pair -> globals.put(pair.getKey(), pair.getValue().asText()));
        return Collections.unmodifiableMap(globals);
    }
}
