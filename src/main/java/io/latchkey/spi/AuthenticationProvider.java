package io.latchkey.spi;

import java.util.List;

/**
 * A kind of user directory. Implement this as a CDI bean (for example {@code @ApplicationScoped}); an API selects it
 * by giving {@link #type()} as its {@code provider.type}.
 *
 * <p>Latchkey issues, stores and revokes tokens, throttles guesses and caches HTTP Basic. A provider only says who
 * the caller is. All methods may be called from many threads at once.
 */
public interface AuthenticationProvider {

    /** The name that APIs select. It must be unique among providers and never change, because APIs store it. */
    String type();

    /** One sentence for the administrator who chooses a provider. */
    default String description() {
        return type();
    }

    /**
     * The settings this provider takes. Before {@link #configure}, Latchkey fills in defaults and refuses a setting
     * that is missing, unknown or not of its kind.
     */
    default List<Setting> settings() {
        return List.of();
    }

    /** Whether settings that {@link #settings()} does not list are passed on instead of refused. */
    default boolean acceptsExtraSettings() {
        return false;
    }

    /**
     * Checks one API's settings and returns the authenticator for them.
     *
     * <p>Called when an administrator saves the settings, and on each replica before it signs anyone on with them.
     * The result may be dropped without notice, so it must hold nothing that needs closing. It should not need the
     * directory to be reachable.
     *
     * @throws InvalidSettingException if a setting cannot work; the administrator sees the message
     */
    Authenticator configure(ProviderConfiguration configuration) throws InvalidSettingException;
}
