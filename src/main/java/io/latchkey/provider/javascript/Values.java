package io.latchkey.provider.javascript;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.wire.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.NativeJSON;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;
import org.mozilla.javascript.Undefined;

/** Copies data into and out of a script, which thus never holds a Java object. Null stands for undefined too. */
final class Values {
    private static final int MAX_RESULT_CHARACTERS = 128 * 1024;

    private Values() {}

    static @Nullable Object get(Scriptable object, String name) {
        return defined(ScriptableObject.getProperty(object, name));
    }

    static @Nullable Object argument(Object[] args, int index) {
        return index < args.length ? defined(args[index]) : null;
    }

    static @Nullable Object defined(@Nullable Object value) {
        return Undefined.isUndefined(value) || Scriptable.NOT_FOUND.equals(value) ? null : value;
    }

    static Scriptable object(Context context, Scriptable scope, Map<?, ?> members) {
        ScriptableObject object = (ScriptableObject) context.newObject(scope);
        members.forEach((name, value) -> {
            // Defined, not assigned: a posted "__proto__" must stay a plain field.
            ScriptableObject descriptor = (ScriptableObject) context.newObject(scope);
            descriptor.put("value", descriptor, toScript(context, scope, value));
            List.of("writable", "enumerable", "configurable").forEach(flag -> descriptor.put(flag, descriptor, true));
            object.defineOwnProperty(context, String.valueOf(name), descriptor);
        });
        return object;
    }

    private static @Nullable Object toScript(Context context, Scriptable scope, @Nullable Object json) {
        if (json instanceof Map<?, ?> members) {
            return object(context, scope, members);
        }
        if (json instanceof List<?> items) {
            return context.newArray(
                    scope,
                    items.stream().map(item -> toScript(context, scope, item)).toArray());
        }
        if (json instanceof Number number) {
            return number.doubleValue();
        }
        return json == null || json instanceof Boolean ? json : json.toString();
    }

    /** What {@code JSON.stringify} gives, or {@code null} as JSON where that is undefined. */
    static String stringify(Context context, Scriptable scope, @Nullable Object value) {
        return NativeJSON.stringify(context, scope, value, null, null) instanceof CharSequence json
                ? json.toString()
                : "null";
    }

    /** A script's answer, with its dates as ISO 8601 text. */
    static JsonNode toJson(Context context, Scriptable scope, @Nullable Object value) {
        String json = stringify(context, scope, value);
        if (json.length() > MAX_RESULT_CHARACTERS) {
            throw new Budget.Exceeded("the script returned more than 128 KB");
        }
        return Json.read(json);
    }
}
