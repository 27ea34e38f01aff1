package io.latchkey.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One part of an order. As in PostgreSQL and its indexes, null sorts as the greatest value. */
record SortKey(Field field, boolean descending) {
    private static final String SOURCE = "sysorder";
    private static final int MAX_KEYS = 3;
    private static final Field ID = Field.integer("id", "e.id");

    /** Reads {@code (name:asc,createdAt:desc)} and ends it with the id, so that no two rows tie. */
    static List<SortKey> parse(Listing<?> listing, String text) {
        var in = new Tokenizer(SOURCE, text);
        boolean parenthesised = in.accept('(');
        List<SortKey> keys = new ArrayList<>();
        do {
            SortKey key = read(listing, in);
            if (keys.stream().anyMatch(earlier -> earlier.field.equals(key.field))) {
                throw in.error(key.field.name() + " is named twice");
            }
            keys.add(key);
        } while (in.accept(','));
        if (parenthesised) {
            in.expect(')');
        }
        in.expectEnd();
        if (keys.size() > MAX_KEYS) {
            throw in.error("sort by at most " + MAX_KEYS + " fields");
        }
        if (keys.stream().noneMatch(key -> key.field.hql().equals(ID.hql()))) {
            keys.add(byId(keys.get(keys.size() - 1).descending));
        }
        return List.copyOf(keys);
    }

    static SortKey byId(boolean descending) {
        return new SortKey(ID, descending);
    }

    private static SortKey read(Listing<?> listing, Tokenizer in) {
        Field field = listing.field(SOURCE, in.word("a field name"));
        if (!field.isSortable()) {
            throw in.error("cannot sort by " + field.name());
        }
        String direction = in.accept(':') ? in.word("asc or desc").toLowerCase(Locale.ROOT) : "asc";
        if (!direction.equals("asc") && !direction.equals("desc")) {
            throw in.error("the direction of " + field.name() + " must be asc or desc");
        }
        return new SortKey(field, direction.equals("desc"));
    }

    String hql() {
        return field.hql() + (descending ? " desc" : " asc");
    }
}
