package io.latchkey.api;

import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The limits that several kinds of item share. Each check returns the value to store, or throws a 400. */
public final class Rules {
    private static final int MAX_DESCRIPTION = 4096;

    private Rules() {}

    /** The name of something that a URL must be able to address. */
    public static String key(String field, String value) {
        String name = Text.normalize(value);
        require(!name.isBlank(), field, "is required");
        // Clients and servers remove such a segment from a path, even when it is percent-encoded.
        require(!name.equals(".") && !name.equals(".."), field, "cannot be . or ..");
        line(field, name);
        return name;
    }

    /** One short line of text. Empty is none. */
    public static @Nullable String line(String field, @Nullable String value) {
        require(value == null || !Text.hasControl(value), field, "must not hold control characters");
        return text(field, value, Text.MAX_NAME);
    }

    public static @Nullable String description(@Nullable String value) {
        return text("description", value, MAX_DESCRIPTION);
    }

    /** Empty is none. */
    public static @Nullable String text(String field, @Nullable String value, int maxLength) {
        if (value == null || value.isEmpty()) {
            return null;
        }
        require(Text.length(value) <= maxLength, field, "must be at most " + maxLength + " characters");
        require(Text.isStorable(value), field, "must be text without NUL or unpaired surrogates");
        return value;
    }

    public static int lifetime(int seconds) {
        require(seconds > 0, "tokenLifetimeSeconds", "must be at least 1");
        return seconds;
    }

    /** Checks each element under its own path, such as {@code versions[1]}, and drops repeats. */
    public static <T, R> List<R> each(String field, List<T> values, int maxSize, BiFunction<String, T, R> check) {
        require(values.size() <= maxSize, field, "must have at most " + maxSize + " entries");
        return IntStream.range(0, values.size())
                .mapToObj(i -> check.apply(field + "[" + i + "]", values.get(i)))
                .distinct()
                .toList();
    }

    public static void require(boolean holds, String field, String otherwise) {
        if (!holds) {
            throw Problem.badInput(field, otherwise).exception();
        }
    }
}
