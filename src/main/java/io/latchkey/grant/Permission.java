package io.latchkey.grant;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DELETE;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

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
