package io.latchkey.query;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a collection.
 *
 * @param after the URL-safe position from which the next page continues; null on the last page
 */
public record Page<T>(List<T> items, @Nullable String after) {
    public <R> Page<R> map(Function<? super T, R> view) {
        return new Page<>(items.stream().map(view).toList(), after);
    }
}
