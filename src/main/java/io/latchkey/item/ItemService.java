package io.latchkey.item;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.database.NumberedEntity;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.Rights;
import io.latchkey.problem.Problem;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.wire.Json;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.persistence.LockModeType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One collection of the management API. Every creation and edit, whoever asks for it, ends in {@link #apply}. A subclass
 * only says how its record and its row map to each other. Each method joins the caller's transaction, if there is one.
 *
 * @param <K> what a URL names an item by
 * @param <T> the item's record
 * @param <E> its row
 */
public abstract class ItemService<K, T extends Record, E extends NumberedEntity> {
    protected final ItemStore store;
    private final String kind;
    private final Listing<E> listing;

    /** The {@code kind}, such as {@code role}, names an item in messages and audit actions. */
    protected ItemService(ItemStore store, String kind, Listing<E> listing) {
        this.store = store;
        this.kind = kind;
        this.listing = listing;
    }

    public Page<T> list(ApiName api, ListRequest request) {
        return inTransaction(() -> {
            Page<E> rows = store.page(listing, scope(api), request);
            return rows.map(readerOf(rows.items()));
        });
    }

    public Optional<Stored<T>> find(ApiName api, K key) {
        return inTransaction(() -> row(api, key, LockModeType.NONE).map(this::read));
    }

    public Stored<T> get(ApiName api, K key) {
        return find(api, key).orElseThrow(() -> ItemStore.notFound(kind, key));
    }

    public Stored<T> create(ApiName api, T wanted, Actor actor) {
        requireRight(actor, Permission.INSERT, api, null);
        return inTransaction(() -> apply(api, newRow(api), null, wanted, actor));
    }

    /** The {@code edit} turns the locked item into the wanted one, or refuses by throwing; it may be called more than once */
    public Stored<T> update(ApiName api, K key, Function<Stored<T>, T> edit, Actor actor) {
        requireRight(actor, Permission.UPDATE, api, key);
        return inTransaction(() -> {
            E row = lock(api, key);
            Stored<T> current = read(row);
            return apply(api, row, current.item(), edit.apply(current), actor);
        });
    }

    /** Returns the item as it last was. The {@code precondition} may refuse by throwing. */
    public Stored<T> delete(ApiName api, K key, Consumer<Stored<T>> precondition, Actor actor) {
        requireRight(actor, Permission.DELETE, api, key);
        return inTransaction(() -> {
            E row = lock(api, key);
            Stored<T> last = read(row);
            precondition.accept(last);
            checkDeletion(api, last.item());
            store.remove(row);
            store.changed(actor, action("delete"), api, keyOf(last.item()), null);
            return last;
        });
    }

    /** Validates, writes, compares and audits. The row is new if {@code before} is null, and else locked. */
    private Stored<T> apply(ApiName api, E row, @Nullable T before, T wanted, Actor actor) {
        authorize(actor.rights(), wanted, before);
        store.validate(wanted, before);
        List<String> changedSecrets = write(api, wanted, before, row);
        store.save(row, duplicate(row));
        Stored<T> stored = read(row);
        T after = stored.item();
        if (before == null) {
            store.created(actor, action("create"), api, keyOf(after));
            return stored;
        }
        List<String> fields = Stream.concat(differingFields(before, after), changedSecrets.stream())
                .distinct()
                .toList();
        if (!fields.isEmpty()) {
            store.changed(
                    actor, action(verb(before, after)), ownerOf(api, after), keyOf(before), String.join(", ", fields));
        }
        return new Stored<>(after, stored.secretVersion(), fields);
    }

    /** The key under which a URL and the audit trail name the item. */
    public abstract String keyOf(T item);

    /** The entity's attributes, within the {@link #scope}, that the row with this key has. */
    protected abstract Map<String, ?> attributesOf(K key);

    protected abstract E newRow(ApiName api);

    /** Makes records of these rows. It gets them all first, so that one query can fetch what they refer to. */
    protected abstract Function<E, T> readerOf(List<E> rows);

    /**
     * Copies a validated record into its row, and throws if it breaks a rule that an annotation cannot state.
     *
     * @param before null for a new item
     * @return the names of the write-only fields that it changed
     */
    protected abstract List<String> write(ApiName api, T wanted, @Nullable T before, E row);

    /** The answer if the row breaks its table's unique constraint. */
    protected abstract Problem duplicate(E row);

    protected Map<String, ?> scope(ApiName api) {
        return Map.of("apiId", store.apiId(api));
    }

    /** May refuse by throwing. */
    protected void checkDeletion(ApiName api, T item) {}

    /** Refuses, by throwing, what the right to edit an item does not cover. {@code before} is null for a new item. */
    protected void authorize(Rights rights, T wanted, @Nullable T before) {}

    /** The management path of an item or, with null, of the collection. */
    protected List<String> pathOf(ApiName api, @Nullable K key) {
        return key == null ? api.path(kind + "s") : api.path(kind + "s", key.toString());
    }

    /** The gate has checked a request's own path. A definition, an import or the vendor's endpoint reaches others. */
    public final void requireRight(Actor actor, Permission permission, ApiName api, @Nullable K key) {
        actor.rights().require(permission, pathOf(api, key), Reach.SELF);
        actor.rights().requireAdministratorToChange(api.path());
    }

    /** The second half of an edit's audit action. */
    protected String verb(T before, T after) {
        return "update";
    }

    /** The API under which an edit is audited. */
    protected ApiName ownerOf(ApiName api, T after) {
        return api;
    }

    protected final E lock(ApiName api, K key) {
        return row(api, key, LockModeType.PESSIMISTIC_WRITE).orElseThrow(() -> ItemStore.notFound(kind, key));
    }

    protected final Optional<E> row(ApiName api, K key, LockModeType lock) {
        Map<String, Object> attributes = new LinkedHashMap<>(scope(api));
        attributes.putAll(attributesOf(key));
        return store.find(listing.entity(), attributes, lock);
    }

    protected final Stored<T> read(E row) {
        return Stored.of(readerOf(List.of(row)).apply(row), row);
    }

    protected static <R> R inTransaction(Callable<R> work) {
        return QuarkusTransaction.joiningExisting().call(work);
    }

    private String action(String verb) {
        return kind.toLowerCase(Locale.ROOT) + "." + verb;
    }

    private Stream<String> differingFields(T before, T after) {
        JsonNode old = Json.tree(before);
        return Json.tree(after).properties().stream()
                .filter(field -> !field.getValue().equals(old.get(field.getKey())))
                .map(Map.Entry::getKey);
    }
}
