package io.latchkey.console;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.function.BiConsumer;

/** One file of the console. Its ETag comes from its content, so every replica and every release agrees on it. */
public record Asset(String contentType, Buffer content, String etag) {
    /** File names carry no version, so a browser must ask each time; an unchanged file costs a 304. */
    public void addHeaders(String policy, BiConsumer<String, String> header) {
        header.accept("Cache-Control", "no-cache");
        header.accept("ETag", etag);
        header.accept("Content-Security-Policy", policy);
        header.accept("X-Content-Type-Options", "nosniff");
        header.accept("X-Frame-Options", "DENY");
        header.accept("Referrer-Policy", "no-referrer");
        header.accept("Cross-Origin-Resource-Policy", "same-origin");
    }

    public boolean isHeldBy(HttpServerRequest request) {
        String held = request.getHeader("If-None-Match");
        // "Contains" also finds the tag in a list, and after the W/ that a compressing proxy adds.
        return held != null && held.contains(etag);
    }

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
