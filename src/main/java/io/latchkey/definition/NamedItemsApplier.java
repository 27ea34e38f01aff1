package io.latchkey.definition;

import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.input.MergePatch;
import io.latchkey.input.Patchable;
import io.latchkey.item.ItemService;
import io.latchkey.item.Stored;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Applies the lists whose items have unique names: roles, filters, issuers and users. */
@Singleton
class NamedItemsApplier {
    private final Revocations revocations;
    private final Sql sql;

    /** What a kind of item does beyond the rest. */
    interface Rules<T> {
        /** The item at this place in its list, as it is to be written. */
        default T prepare(T wanted, int index) {
            return wanted;
        }

        /** The item without whatever would undo a revocation. It is asked again once the row is locked. */
        default T allowed(T wanted, T current) {
            return wanted;
        }

        /** Called with what was wanted, once the item is stored. */
        default void applied(T wanted, Stored<T> result) {}
    }

    NamedItemsApplier(Revocations revocations, Sql sql) {
        this.revocations = revocations;
        this.sql = sql;
    }

    <T extends Record & Patchable<T>> void apply(
            Run run, long apiId, Section section, ItemService<String, T, ?> items, T defaults, Rules<T> rules) {
        Set<String> listed = new HashSet<>();
        for (int i = 0; i < run.document.size(section); i++) {
            int index = i;
            run.document.withItem(section, index, item -> {
                String name = item.get("name").asText();
                // Version 0.1 could store a name with outer white space.
                Optional<Stored<T>> present = items.find(run.api, name).or(() -> items.find(run.api, Text.trim(name)));
                T base = present.map(stored -> defaults.with("name", items.keyOf(stored.item())))
                        .orElse(defaults);
                T wanted = rules.prepare(new MergePatch<T>(item).applyTo(base), index);
                Checks.require(
                        listed.add(keyOf(section, items.keyOf(wanted))),
                        "name",
                        "is that of an earlier " + section.kind);
                (present.isPresent()
                                ? Optional.of(update(run, section, items, wanted, present.get(), rules))
                                : create(run, apiId, section, items, wanted))
                        .ifPresent(result -> rules.applied(wanted, result));
                return true;
            });
        }
        if (run.prunes(section)) {
            for (String name : sql.list(
                    "select name from " + section.table + " where api_id = ? and by_definition order by id",
                    row -> row.getString(1),
                    apiId)) {
                if (!listed.contains(keyOf(section, name))) {
                    items.delete(run.api, name, any -> {}, run.actor);
                    run.deleted(section.kind, name);
                }
            }
        }
    }

    private <T extends Record> Optional<Stored<T>> create(
            Run run, long apiId, Section section, ItemService<String, T, ?> items, T wanted) {
        String name = items.keyOf(wanted);
        if (!revocations
                .among(apiId, section.kind, Stream.of(keyOf(section, name)))
                .isEmpty()) {
            run.warn(section.kind, name, "deleted or renamed", "To undo that, create it again by hand");
            return Optional.empty();
        }
        Stored<T> created = items.create(run.api, wanted, run.actor);
        run.created(section.kind, items.keyOf(created.item()));
        return Optional.of(created);
    }

    private static <T extends Record> Stored<T> update(
            Run run, Section section, ItemService<String, T, ?> items, T wanted, Stored<T> present, Rules<T> rules) {
        if (rules.allowed(wanted, present.item()).equals(present.item())) {
            return present;
        }
        Stored<T> result = items.update(
                run.api, items.keyOf(present.item()), current -> rules.allowed(wanted, current.item()), run.actor);
        run.updated(section.kind, items.keyOf(result.item()), result);
        return result;
    }

    private static String keyOf(Section section, String name) {
        return section == Section.USERS ? Text.fold(name) : Text.normalize(name);
    }
}
