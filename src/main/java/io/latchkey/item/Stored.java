package io.latchkey.item;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.database.EntityWithSecret;
import io.latchkey.database.NumberedEntity;
import io.latchkey.wire.Digests;
import io.latchkey.wire.Json;
import java.util.List;

/**
 * An item as it is stored.
 *
 * @param secretVersion how often its write-only fields have changed
 * @param changedFields what the edit that returned it has changed; empty after any other call
 */
public record Stored<T>(T item, long secretVersion, List<String> changedFields) {
    public Stored(T item, long secretVersion) {
        this(item, secretVersion, List.of());
    }

    public static <T> Stored<T> of(T item, NumberedEntity row) {
        return new Stored<>(item, row instanceof EntityWithSecret secret ? secret.secretVersion : 0);
    }

    /**
     * The ETag: a hash of what clients see and of the secret's version, and so of nothing from which the secret could
     * be guessed. Using a token does not count as changing it, or If-Match would seldom hold.
     */
    public String tag() {
        ObjectNode shown = (ObjectNode) Json.tree(item);
        shown.remove("lastUsedAt");
        return Digests.sha256Hex(shown + "#" + secretVersion).substring(0, 32);
    }
}
