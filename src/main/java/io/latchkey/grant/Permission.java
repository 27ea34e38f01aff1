package io.latchkey.grant;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DELETE;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a grant allows on a resource. */
@RegisterForReflection
public enum Permission {
    @JsonProperty("read")
    READ,
    @JsonProperty("insert")
    INSERT,
    @JsonProperty("update")
    UPDATE,
    @JsonProperty("delete")
    DELETE;

    /** Returns null for a method that no grant covers. Methods are case-sensitive (RFC 9110 section 9.1). */
    public static @Nullable Permission forMethod(String method) {
        return switch (method) {
            case "GET", "HEAD", "OPTIONS" -> READ;
            case "POST" -> INSERT;
            case "PUT", "PATCH" -> UPDATE;
            case "DELETE" -> DELETE;
            default -> null;
        };
    }

    public static Optional<Permission> named(String label) {
        return Arrays.stream(values())
                .filter(permission -> permission.label().equals(label))
                .findFirst();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    int bit() {
        return switch (this) {
            case READ -> 1;
            case INSERT -> 2;
            case UPDATE -> 4;
            case DELETE -> 8;
        };
    }
}
