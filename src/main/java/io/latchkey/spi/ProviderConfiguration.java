package io.latchkey.spi;

import java.util.Map;

/**
 * One API's choice of settings.
 *
 * @param api the API, as {@code account/name}
 * @param settings each value as text; may hold secrets
 */
public record ProviderConfiguration(String api, Map<String, String> settings) {

    public ProviderConfiguration {
        settings = Map.copyOf(settings);
    }

    @Override
    public String toString() {
        return "ProviderConfiguration[" + api + ", " + settings.keySet() + "]";
    }
}
