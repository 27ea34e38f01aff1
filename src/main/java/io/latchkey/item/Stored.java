package io.latchkey.item;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.database.EntityWithSecret;
import io.latchkey.database.NumberedEntity;
import io.latchkey.wire.Json;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * An item as it is stored.
 *
 * @param secretVersion how often its write-only fields have changed
 */
public record Stored<T>(T item, long secretVersion) {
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
        String state = shown + "#" + secretVersion;
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(state.getBytes(UTF_8)), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
