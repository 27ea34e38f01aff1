package io.latchkey.api;

import java.util.Map;

/** What editing an API needs to know of the installed providers, which are built on this package. */
public interface ProviderRules {
    /** Throws a 400 that names the type or setting at fault. May run a provider's code, so may be slow. */
    void validate(ApiName api, String type, Map<String, String> settings);

    Map<String, String> withoutSecrets(String type, Map<String, String> settings);
}
