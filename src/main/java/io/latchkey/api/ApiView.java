package io.latchkey.api;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An API as administrators see it. */
@RegisterForReflection
public record ApiView(
        @JsonIgnore long id,
        String account,
        String name,
        @Nullable String title,
        List<String> versions,
        boolean active,
        Provider provider,
        boolean basicEnabled,
        @Nullable String realm,
        boolean urlTokenEnabled,
        int tokenLifetimeSeconds,
        @Nullable String tokenPrefix,
        @Nullable String upstream,
        @Nullable String gatewayPrefix,
        List<String> corsOrigins) {

    /** The provider's type, and those of its settings that are not secret. */
    @RegisterForReflection
    public record Provider(String type, Map<String, String> settings) {}

    static ApiView of(ApiEntity api, ProviderRules providers) {
        var settings = new TreeMap<>(providers.withoutSecrets(api.providerType, api.providerSettings));
        api.providerSecrets.forEach(settings::remove);
        return new ApiView(
                api.id,
                api.account,
                api.name,
                api.title,
                api.versions,
                api.active,
                new Provider(api.providerType, settings),
                api.basicEnabled,
                api.realm,
                api.urlTokenEnabled,
                api.tokenLifetimeSeconds,
                api.tokenPrefix,
                api.upstream,
                api.gatewayPrefix,
                api.corsOrigins);
    }

    public ApiName apiName() {
        return new ApiName(account, name);
    }
}
