package io.latchkey.input;

import io.latchkey.problem.Problem;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks of input that an annotation cannot make. Each throws a 400 that names the field. */
public final class Checks {
    private Checks() {}

    public static void require(boolean holds, String field, String otherwise) {
        if (!holds) {
            throw Problem.badInput(field, otherwise).exception();
        }
    }

    /** Checks text that is not in a record, as {@link ValidText} would. */
    public static void text(String field, @Nullable String value, ValidText.Kind kind) {
        String fault = kind.fault(value);
        if (fault != null) {
            throw Problem.badInput(field, fault).exception();
        }
    }

    /** Converts each element under its own path, such as {@code versions[1]}, and drops repeats. */
    public static <T, R> List<R> each(String field, List<T> values, BiFunction<String, T, R> convert) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> convert.apply(field + "[" + i + "]", values.get(i)))
                .distinct()
                .toList();
    }

    public static @Nullable String emptyAsNull(@Nullable String value) {
        return value == null || value.isEmpty() ? null : value;
    }
}
