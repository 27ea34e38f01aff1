package io.latchkey.usage;

import java.util.Locale;

/** What became of one request at a door. */
public enum Outcome {
    ALLOWED,
    /** A 429 from a limit. */
    LIMITED,
    /** Any other 4xx. */
    REFUSED,
    /** Could not check. It is nobody's usage. */
    UNAVAILABLE;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
