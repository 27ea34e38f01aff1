package io.latchkey.input;

import static io.latchkey.input.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON Merge Patch (RFC 7396) for a {@link Patchable} record. An absent field stays. Null resets a field to its default, but
 * is refused for a name and for a boolean, where it could switch a disabled token on.
 *
 * <p>It checks names and types. {@link InputValidator} checks the values of the result.
 */
public final class MergePatch<T extends Record> {
    private final ObjectNode body;

    public MergePatch(ObjectNode body) {
        this.body = body;
    }

    /** Reads a whole new record, which is a patch of the defaults. */
    public static <R> R readNew(Class<R> type, ObjectNode body) {
        return type.cast(merge("", body, (Patchable<?>) RecordField.defaultsOf(type), MissingNode.getInstance()));
    }

    @SuppressWarnings("unchecked") // Merging keeps the class.
    public T applyTo(T current) {
        return (T) merge("", body, (Patchable<?>) current, Json.tree(current));
    }

    /** @param shown what the client can have read, and so may send back in the read-only fields */
    private static Patchable<?> merge(String prefix, JsonNode patch, Patchable<?> current, JsonNode shown) {
        Patchable<?> base = current.baseFor(patch);
        List<RecordField> fields = RecordField.of(base.getClass()).stream()
                .filter(field -> !field.isInternal())
                .toList();
        Map<String, @Nullable Object> changes = new HashMap<>();
        for (RecordField field : fields) {
            String name = field.name();
            JsonNode value = patch.get(name);
            ReadOnly readOnly = field.readOnly();
            if (value != null && readOnly == null) {
                changes.put(name, mergeField(prefix + name, value, field, base));
            } else if (value != null && readOnly != null && !readOnly.changesByItself() && !value.isNull()) {
                require(value.toString().equals(shown.path(name).toString()), prefix + name, "is read only");
            }
        }
        List<String> known = fields.stream().map(RecordField::name).toList();
        patch.fieldNames().forEachRemaining(name -> {
            if (!known.contains(name)) {
                throw StrictJson.unknownField(prefix, name, known);
            }
        });
        return RecordField.copy(base, changes);
    }

    private static @Nullable Object mergeField(String path, JsonNode value, RecordField field, Patchable<?> base) {
        Object present = field.valueIn(base);
        if (present instanceof Patchable<?> nested) {
            require(value.isObject(), path, "must be an object");
            return merge(path + ".", value, nested, Json.tree(nested));
        }
        if (present instanceof Map<?, ?> pairs) {
            // Globals can also be sent as text, which replaces all of them.
            boolean asText = field.name().equals("globals") && !value.isObject();
            return asText ? Globals.parse(path, value) : mergePairs(path, value, pairs);
        }
        if (value.isNull()) {
            Object byDefault = field.valueIn(RecordField.defaultsOf(base.getClass()));
            if (!(byDefault instanceof Boolean || byDefault instanceof String)) {
                return byDefault;
            }
        }
        Object given = StrictJson.read(path, value, field.type());
        // What was stored with outer white space may be sent back as it is.
        return given instanceof String text && field.isOneLine() && !text.equals(present) ? Text.trim(text) : given;
    }

    /** Null removes a pair, or all of them. Numbers and booleans become text. */
    private static Map<?, ?> mergePairs(String path, JsonNode patch, Map<?, ?> present) {
        require(patch.isObject() || patch.isNull(), path, "must be an object");
        Map<Object, Object> merged = new LinkedHashMap<>(patch.isNull() ? Map.of() : present);
        for (Map.Entry<String, JsonNode> pair : patch.properties()) {
            require(pair.getValue().isValueNode(), path + "." + Text.printable(pair.getKey(), 64), "must be text");
            if (pair.getValue().isNull()) {
                merged.remove(pair.getKey());
            } else {
                merged.put(pair.getKey(), pair.getValue().asText());
            }
        }
        return Collections.unmodifiableMap(merged);
    }
}
