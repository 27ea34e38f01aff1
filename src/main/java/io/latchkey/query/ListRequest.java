package io.latchkey.query;

import io.latchkey.problem.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which page of a collection a client asked for.
 *
 * @param after the {@link Page#after()} of the page before; null for the first
 * @param among for attributes of the entity, the only values that the caller may see
 */
public record ListRequest(
        List<Filter> filters,
        @Nullable String order,
        int size,
        @Nullable String after,
        Map<String, List<?>> among) {
    public ListRequest(List<Filter> filters, @Nullable String order, int size, @Nullable String after) {
        this(filters, order, size, after, Map.of());
    }

    public static final int MAX_SIZE = 1000;

    /** Reads the query parameters of those names. An empty one counts as absent. */
    public static ListRequest parse(
            List<String> sysfilter,
            @Nullable String sysorder,
            @Nullable String pagesize,
            @Nullable String after,
            int defaultSize) {
        List<Filter> filters = sysfilter.stream()
                .filter(text -> !text.isBlank())
                .flatMap(text -> Filter.parse("sysfilter", text).stream())
                .toList();
        return new ListRequest(filters, present(sysorder), size(present(pagesize), defaultSize), present(after));
    }

    public ListRequest and(List<Filter> more) {
        return new ListRequest(Stream.concat(filters.stream(), more.stream()).toList(), order, size, after, among);
    }

    public ListRequest among(String attribute, List<?> values) {
        Map<String, List<?>> more = new HashMap<>(among);
        more.put(attribute, values);
        return new ListRequest(filters, order, size, after, more);
    }

    private static int size(@Nullable String text, int defaultSize) {
        if (text == null) {
            return defaultSize;
        }
        int size = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
        if (size < 1 || size > MAX_SIZE) {
            throw Problem.badInput("pagesize", "must be a whole number from 1 to " + MAX_SIZE)
                    .exception();
        }
        return size;
    }

    private static @Nullable String present(@Nullable String text) {
        return text == null || text.isBlank() ? null : text;
    }
}
