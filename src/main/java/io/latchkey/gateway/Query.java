package io.latchkey.gateway;

import io.latchkey.wire.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The two things that matter to the gate in a query that is otherwise the back end's. */
final class Query {
    private Query() {}

    /** Every other parameter stays byte for byte, in its place. */
    static @Nullable String withoutToken(@Nullable String query) {
        if (query == null || !(query.contains("auth") || query.contains("%"))) {
            return query;
        }
        StringJoiner kept = new StringJoiner("&");
        for (String pair : query.split("&", -1)) {
            if (!name(pair).equals("auth")) {
                kept.add(pair);
            }
        }
        return kept.length() == 0 ? null : kept.toString();
    }

    /** The values of {@code _method}, by which Laravel, Symfony, Spring and others let a request change its method. */
    static List<String> methodOverrides(@Nullable String query) {
        if (query == null || !(query.contains("method") || query.contains("%"))) {
            return List.of();
        }
        List<String> methods = new ArrayList<>();
        // Older parsers also split at a semicolon.
        for (String pair : query.replace(';', '&').split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals >= 0 && isMethodName(name(pair))) {
                methods.add(decode(pair.substring(equals + 1)));
            }
        }
        return methods;
    }

    // PHP drops leading spaces, stops at a NUL, and reads a dot as an underscore.
    private static boolean isMethodName(String name) {
        int nul = name.indexOf(0);
        String read = (nul < 0 ? name : name.substring(0, nul)).stripLeading();
        return read.equals("_method") || read.equals(".method");
    }

    private static String name(String pair) {
        int equals = pair.indexOf('=');
        return decode(equals < 0 ? pair : pair.substring(0, equals));
    }

    private static String decode(String raw) {
        return Objects.requireNonNullElse(Form.decode(raw), raw);
    }
}
