package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.problem.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A form post or a query string ({@code application/x-www-form-urlencoded}). */
public final class Form {
    private Form() {}

    /** Reads all fields. A repeated field or a broken escape is a 400. */
    public static Map<String, String> parse(byte[] body) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String pair : new String(body, ISO_8859_1).split("&", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            int equals = pair.indexOf('=');
            String name = decode(equals < 0 ? pair : pair.substring(0, equals));
            String value = decode(equals < 0 ? "" : pair.substring(equals + 1));
            if (name == null || value == null) {
                throw Problem.badInput("The form has a % that is not followed by two hex digits; send % as %25")
                        .exception();
            }
            if (fields.put(name, value) != null) {
                throw Problem.badInput(Text.printable(name, 64), "is given twice")
                        .exception();
            }
        }
        return fields;
    }

    /** The undecoded values of one parameter. The rest of the query is the back end's, so it may be anything. */
    public static List<String> rawValues(@Nullable String query, String name) {
        if (query == null) {
            return List.of();
        }
        List<String> values = new ArrayList<>();
        for (String pair : query.split("&", -1)) {
            int equals = pair.indexOf('=');
            if (name.equals(decode(equals < 0 ? pair : pair.substring(0, equals)))) {
                values.add(equals < 0 ? "" : pair.substring(equals + 1));
            }
        }
        return values;
    }

    /** Returns null if an escape is incomplete. */
    public static @Nullable String decode(String raw) {
        byte[] bytes = PercentCoding.decode(raw.replace('+', ' '));
        return bytes == null ? null : Text.decode(bytes);
    }
}
