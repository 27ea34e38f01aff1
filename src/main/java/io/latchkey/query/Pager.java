package io.latchkey.query;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.TypedQuery;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one page by keyset: it continues from the last row's sort values, and never counts or skips rows. */
@ApplicationScoped
public class Pager {
    private final EntityManager entities;

    Pager(EntityManager entities) {
        this.entities = entities;
    }

    /** Lists the rows that have the attributes in {@code scope}, such as an {@code apiId}. */
    @Transactional
    public <E> Page<E> page(Listing<E> listing, Map<String, ?> scope, ListRequest request) {
        List<SortKey> keys = listing.order(request.order());
        var matching = new Conditions();
        scope.forEach((attribute, value) -> matching.within("e." + attribute, value));
        request.among().forEach((attribute, values) -> matching.among("e." + attribute, values));
        matching.addAll(listing, request.filters());

        String after = request.after();
        List<Object[]> rows = new ArrayList<>();
        for (Conditions range : after == null ? List.of(matching) : ranges(matching, keys, Cursor.read(keys, after))) {
            if (rows.size() <= request.size()) {
                rows.addAll(select(listing, range, keys, orderBy(scope, keys), request.size() + 1 - rows.size()));
            }
        }
        List<E> items = rows.stream()
                .limit(request.size())
                .map(row -> listing.entity().cast(row[0]))
                .toList();
        if (rows.size() <= request.size()) {
            return new Page<>(items, null);
        }
        Object[] last = rows.get(request.size() - 1);
        return new Page<>(items, Cursor.write(keys, Arrays.asList(last).subList(1, last.length)));
    }

    /**
     * The rows after a position, as consecutive ranges. Joined with OR they would make PostgreSQL read an index from
     * its start; asked for one at a time, each is a seek, whatever the directions and nulls.
     */
    private static List<Conditions> ranges(Conditions matching, List<SortKey> keys, List<@Nullable Object> position) {
        List<Conditions> ranges = new ArrayList<>();
        for (int differing = keys.size() - 1; differing >= 0; differing--) {
            Conditions tied = matching.copy();
            for (int i = 0; i < differing; i++) {
                tied.equal(keys.get(i).field().hql(), position.get(i));
            }
            SortKey key = keys.get(differing);
            String hql = key.field().hql();
            Object value = position.get(differing);
            if (value != null) {
                ranges.add(tied.copy().compare(hql, key.descending() ? "<" : ">", value));
            }
            if (value != null && !key.descending() && key.field().isNullable()) {
                ranges.add(tied.copy().add(hql + " is null"));
            }
            if (value == null && key.descending()) {
                ranges.add(tied.copy().add(hql + " is not null"));
            }
        }
        return ranges;
    }

    /**
     * Sorting by the scope first changes no result, but only an index that starts with the scope gives that order.
     * Otherwise PostgreSQL may walk the primary key, and pass every newer row of other APIs on the way.
     */
    private static String orderBy(Map<String, ?> scope, List<SortKey> keys) {
        String direction = keys.get(0).descending() ? " desc" : " asc";
        return Stream.concat(
                        scope.keySet().stream().map(attribute -> "e." + attribute + direction),
                        keys.stream().map(SortKey::hql))
                .collect(Collectors.joining(", "));
    }

    private List<Object[]> select(Listing<?> listing, Conditions where, List<SortKey> keys, String order, int limit) {
        String hql = "select e, " + keys.stream().map(key -> key.field().hql()).collect(Collectors.joining(", "))
                + " from " + listing.entity().getName() + " e" + where.hql()
                + " order by " + order;
        TypedQuery<Object[]> query = entities.createQuery(hql, Object[].class);
        where.bindTo(query);
        return query.setMaxResults(limit).getResultList();
    }
}
