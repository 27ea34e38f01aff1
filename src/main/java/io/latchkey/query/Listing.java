package io.latchkey.query;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What clients may ask of one collection.
 *
 * @param entity an entity with a {@code long} attribute {@code id} that grows with time
 * @param defaultOrder in the form of {@code sysorder}; null for newest first
 */
public record Listing<E>(Class<E> entity, @Nullable String defaultOrder, List<Field> fields) {
    public static <E> Listing<E> newestFirst(Class<E> entity, Field... fields) {
        return new Listing<>(entity, null, List.of(fields));
    }

    public static <E> Listing<E> orderedBy(String order, Class<E> entity, Field... fields) {
        return new Listing<>(entity, order, List.of(fields));
    }

    /** Refuses filters that this collection could not run, whatever their parameters turn out to be. */
    public void check(List<Filter> filters) {
        new Conditions().check(this, filters);
    }

    public boolean fits(List<Filter> filters) {
        try {
            check(filters);
            return true;
        } catch (ProblemException e) {
            return false;
        }
    }

    Field field(String source, String name) {
        return fields.stream()
                .filter(field -> field.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Problem.badInput(source, "unknown field " + name + "; the fields are " + names())
                        .exception());
    }

    List<SortKey> order(@Nullable String requested) {
        String order = requested == null ? defaultOrder : requested;
        return order == null ? List.of(SortKey.byId(true)) : SortKey.parse(this, order);
    }

    private String names() {
        return fields.stream().map(Field::name).collect(Collectors.joining(", "));
    }
}
