package io.latchkey.door;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.wire.QueryString;
import io.vertx.core.MultiMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The headers and parameters by which a request asks a framework to treat it as one of another method. */
final class MethodOverrides {
    private MethodOverrides() {}

    /** The request's own method, then each different override. */
    static List<String> allMethods(String method, MultiMap headers, @Nullable String query) {
        List<String> overrides = new ArrayList<>(inQuery(query));
        for (Map.Entry<String, String> header : headers) {
            GuardedHeader guarded = GuardedHeader.resembling(header.getKey());
            if (guarded != null && guarded.kind() == GuardedHeader.Kind.METHOD && guarded.isSpelt(header.getKey())) {
                overrides.add(header.getValue());
            }
        }
        if (overrides.isEmpty()) {
            return List.of(method);
        }
        Stream<String> others = overrides.stream()
                .map(name -> name.strip().toUpperCase(Locale.ROOT))
                .filter(name -> !name.isEmpty());
        return Stream.concat(Stream.of(method), others).distinct().toList();
    }

    /** The values of {@code _method}, by which Laravel, Symfony, Spring and others let a request change its method. */
    static List<String> inQuery(@Nullable String query) {
        if (query == null || !(query.contains("method") || query.contains("%"))) {
            return List.of();
        }
        List<String> methods = new ArrayList<>();
        // Older parsers also split at a semicolon.
        for (QueryString.Pair pair : QueryString.of(query.replace(';', '&')).pairs()) {
            if (isMethodName(pair.name())) {
                methods.add(requireNonNullElse(QueryString.decode(pair.rawValue()), pair.rawValue()));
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
}
