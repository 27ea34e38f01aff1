package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.api.ProviderRules;
import io.latchkey.provider.Providers;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.Setting;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Answers the API service's questions from the provider registry. */
@Singleton
class InstalledProviders implements ProviderRules {
    private final Providers providers;

    InstalledProviders(Providers providers) {
        this.providers = providers;
    }

    @Override
    public Set<String> validate(ApiName api, String type, Map<String, String> settings) {
        return providers.validate(api, type, settings);
    }

    /** Nobody can say which settings of a provider that is no longer installed are secret, so none is shown. */
    @Override
    public Map<String, String> withoutSecrets(String type, Map<String, String> settings) {
        Optional<AuthenticationProvider> provider = providers.find(type);
        if (provider.isEmpty()) {
            return Map.of();
        }
        Map<String, String> shown = new HashMap<>(settings);
        provider.get().settings().stream()
                .filter(setting -> setting.kind() == Setting.Kind.SECRET)
                .forEach(setting -> shown.remove(setting.name()));
        return shown;
    }
}
