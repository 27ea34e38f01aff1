package io.latchkey.console;

import io.vertx.core.buffer.Buffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** One file of the console. Its ETag comes from its content, so every replica and every release agrees on it. */
record Asset(String contentType, Buffer content, String etag) {

    static Asset of(String contentType, byte[] content) {
        return new Asset(contentType, Buffer.buffer(content), '"' + sha256(content) + '"');
    }

    static String sha256(byte[] content) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java runtime has SHA-256", e);
        }
    }
}
