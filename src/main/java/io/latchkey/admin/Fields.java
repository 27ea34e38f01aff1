package io.latchkey.admin;

import static io.latchkey.api.Rules.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object of a request, read as a merge patch (RFC 7396). Each method calls its setter only if the field is
 * present. Whatever no method has asked for is unknown, and {@link #finish()} refuses it.
 */
final class Fields {
    private final JsonNode object;
    private final String prefix;
    private final Set<String> known = new TreeSet<>();

    Fields(ObjectNode body) {
        this(body, "");
    }

    private Fields(JsonNode object, String prefix) {
        this.object = object;
        this.prefix = prefix;
    }

    /** Reads a nested object. */
    static Fields of(String path, JsonNode value) {
        require(value.isObject(), path, "must be an object");
        return new Fields(value, path + ".");
    }

    /** Passes on the field's path and its value, which may be JSON's null. */
    void value(String name, BiConsumer<String, JsonNode> reader) {
        known.add(name);
        if (object.has(name)) {
            reader.accept(prefix + name, object.get(name));
        }
    }

    void text(String name, Consumer<String> setter) {
        value(name, (path, value) -> setter.accept(asText(path, value)));
    }

    void textOrNull(String name, Consumer<@Nullable String> setter) {
        value(name, (path, value) -> setter.accept(value.isNull() ? null : asText(path, value)));
    }

    /** Null is refused rather than read as the default, which would switch a disabled token on. */
    void flag(String name, Consumer<Boolean> setter) {
        value(name, (path, value) -> {
            require(value.isBoolean(), path, "must be true or false");
            setter.accept(value.booleanValue());
        });
    }

    void integerOrNull(String name, Consumer<@Nullable Integer> setter) {
        value(name, (path, value) -> setter.accept(integer(name).orElse(null)));
    }

    Optional<Integer> integer(String name) {
        known.add(name);
        if (!object.hasNonNull(name)) {
            return Optional.empty();
        }
        JsonNode value = object.get(name);
        require(
                value.canConvertToExactIntegral() && value.canConvertToInt(),
                prefix + name,
                "must be a whole number of at most " + Integer.MAX_VALUE);
        return Optional.of(value.intValue());
    }

    /** Null is an empty list. */
    <T> void list(String name, BiFunction<String, JsonNode, T> element, Consumer<List<T>> setter) {
        value(name, (path, value) -> {
            require(value.isArray() || value.isNull(), path, "must be an array");
            setter.accept(IntStream.range(0, value.size())
                    .mapToObj(i -> element.apply(path + "[" + i + "]", value.get(i)))
                    .toList());
        });
    }

    void texts(String name, Consumer<List<String>> setter) {
        list(name, Fields::asText, setter);
    }

    /** An object is merged into the current globals; the text spelling replaces them. */
    void globals(Map<String, String> current, Consumer<Map<String, String>> setter) {
        value(
                "globals",
                (path, value) ->
                        setter.accept(value.isObject() ? merge(path, current, value) : Globals.parse(path, value)));
    }

    Optional<String> text(String name) {
        known.add(name);
        return object.hasNonNull(name) ? Optional.of(asText(prefix + name, object.get(name))) : Optional.empty();
    }

    /** Null counts as absent, since that is all a client can have read. */
    Optional<Secret> secret(String name) {
        return text(name).map(Secret::of);
    }

    /** Lets a client send back an item as it read it, but not change these fields. */
    void readOnly(@Nullable Record current, String... names) {
        JsonNode shown = Json.tree(current);
        for (String name : names) {
            value(
                    name,
                    (path, value) -> require(
                            value.isNull()
                                    || value.toString().equals(shown.path(name).toString()),
                            path,
                            "is read only"));
        }
    }

    boolean isNull(String name) {
        return object.path(name).isNull();
    }

    void finish() {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            require(
                    known.contains(field.getKey()),
                    prefix + Text.printable(field.getKey(), 64),
                    "is not a known field; the fields are " + String.join(", ", known));
        }
    }

    void required(String... names) {
        for (String name : names) {
            require(object.hasNonNull(name), prefix + name, "is required");
        }
    }

    /** Null removes a pair, or all of them. Numbers and booleans become text. */
    static Map<String, String> merge(String path, Map<String, String> current, JsonNode patch) {
        require(patch.isObject() || patch.isNull(), path, "must be an object");
        Map<String, String> merged = new LinkedHashMap<>(patch.isNull() ? Map.of() : current);
        for (Map.Entry<String, JsonNode> pair : patch.properties()) {
            require(pair.getValue().isValueNode(), path + "." + Text.printable(pair.getKey(), 64), "must be text");
            if (pair.getValue().isNull()) {
                merged.remove(pair.getKey());
            } else {
                merged.put(pair.getKey(), pair.getValue().asText());
            }
        }
        return merged;
    }

    static String asText(String path, JsonNode value) {
        require(value.isTextual(), path, "must be a string");
        return value.textValue();
    }
}
