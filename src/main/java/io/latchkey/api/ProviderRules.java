package io.latchkey.api;

import java.util.Map;
import java.util.Set;

/** What editing an API needs to know of the installed providers, which are built on this package. */
public interface ProviderRules {
    /**
     * Throws a 400 that names the type or setting at fault. May run a provider's code, so may be slow.
     *
     * @return the settings that turned out to be secret, besides those that the provider's type declares
     */
    Set<String> validate(ApiName api, String type, Map<String, String> settings);

    /** Leaves out the settings that the provider's type declares secret. */
    Map<String, String> withoutSecrets(String type, Map<String, String> settings);
}
