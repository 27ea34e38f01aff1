package io.latchkey.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.spi.Secret;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** A token value's SHA-256 within one API. The four longs keep a cached key in one small object. */
public record TokenKey(long apiId, long first, long second, long third, long fourth) {
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(() -> {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    });

    /** What the {@code hash} column holds for this value. */
    public static byte[] hash(Secret value) {
        return SHA_256.get().digest(value.reveal().getBytes(UTF_8));
    }

    public static TokenKey of(long apiId, Secret value) {
        return of(apiId, hash(value));
    }

    static TokenKey of(long apiId, byte[] hash) {
        ByteBuffer words = ByteBuffer.wrap(hash);
        return new TokenKey(apiId, words.getLong(), words.getLong(), words.getLong(), words.getLong());
    }

    byte[] hash() {
        return ByteBuffer.allocate(32)
                .putLong(first)
                .putLong(second)
                .putLong(third)
                .putLong(fourth)
                .array();
    }

    /** The hash of a short chosen value is as good as the value. */
    @Override
    public String toString() {
        return "TokenKey[api " + apiId + "]";
    }
}
