package io.latchkey.spi;

import org.jspecify.annotations.Nullable;

/**
 * One setting of a provider, as the management API and the console present it.
 *
 * @param defaultValue what {@link AuthenticationProvider#configure} gets when the setting is absent
 */
public record Setting(
        String name,
        String label,
        String description,
        Kind kind,
        boolean required,
        @Nullable String defaultValue) {

    /** How a value is checked and edited. */
    public enum Kind {
        TEXT,
        /** Write only: the management API never returns it. */
        SECRET,
        NUMBER,
        BOOLEAN,
        MULTILINE,
        SCRIPT
    }

    public static Setting required(String name, String label, String description, Kind kind) {
        return new Setting(name, label, description, kind, true, null);
    }

    public static Setting optional(
            String name, String label, String description, Kind kind, @Nullable String defaultValue) {
        return new Setting(name, label, description, kind, false, defaultValue);
    }
}
