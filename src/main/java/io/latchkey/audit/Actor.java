package io.latchkey.audit;

import io.latchkey.grant.Rights;
import org.jspecify.annotations.Nullable;

/**
 * Who does something.
 *
 * @param name a user identifier, or {@code token:<id>} for a token without one
 */
public record Actor(String name, @Nullable String address, Rights rights) {
    /** Latchkey itself, as at its first start. */
    public static final Actor SYSTEM = new Actor("system", null, Rights.ALL);

    /** Someone who manages nothing, such as a user who signs on. */
    public Actor(String name, @Nullable String address) {
        this(name, address, Rights.NONE);
    }
}
