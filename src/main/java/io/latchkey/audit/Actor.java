package io.latchkey.audit;

import org.jspecify.annotations.Nullable;

/**
 * Who did something.
 *
 * @param name a user identifier, or {@code token:<id>} for a token without one
 */
public record Actor(String name, @Nullable String address) {
    /** Latchkey itself, as at its first start. */
    public static final Actor SYSTEM = new Actor("system", null);
}
