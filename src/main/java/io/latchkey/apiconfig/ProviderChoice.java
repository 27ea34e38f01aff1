package io.latchkey.apiconfig;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiEntity;
import io.latchkey.input.Patchable;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * An API's provider and its settings.
 *
 * @param settings when read, only those that are not secret; when written, also the secrets that were sent
 * @param secrets the names of the write-only settings. One without a value in {@code settings} keeps its stored value.
 */
@RegisterForReflection
public record ProviderChoice(
        String type,
        Map<String, String> settings,
        @JsonIgnore Set<String> secrets) implements Patchable<ProviderChoice> {
    public static final ProviderChoice DEFAULTS = new ProviderChoice(ApiEntity.BUILT_IN_PROVIDER, Map.of(), Set.of());

    /** A new type starts without settings, and a secret that the patch sends or removes is no longer kept. */
    @Override
    public ProviderChoice baseFor(JsonNode patch) {
        JsonNode sent = patch.path("settings");
        if (sent.isNull() || !patch.path("type").asText(type).equals(type)) {
            return new ProviderChoice(type, Map.of(), Set.of());
        }
        return with(
                "secrets", secrets.stream().filter(name -> !sent.has(name)).collect(Collectors.toUnmodifiableSet()));
    }

    /** The stored secrets that this choice leaves as they are. One provider's secrets never pass to another. */
    Map<String, String> keptFrom(ApiEntity row) {
        Map<String, String> kept = new TreeMap<>(type.equals(row.providerType) ? row.providerSettings : Map.of());
        kept.keySet().removeIf(name -> !secrets.contains(name) || settings.containsKey(name));
        return kept;
    }

    /** All the settings that the row would have. */
    Map<String, String> completedFrom(ApiEntity row) {
        Map<String, String> all = keptFrom(row);
        all.putAll(settings);
        return all;
    }

    boolean differsFrom(ApiEntity row) {
        return !type.equals(row.providerType) || !completedFrom(row).equals(row.providerSettings);
    }

    @Override
    public String toString() {
        return "ProviderChoice[" + type + ", " + settings.keySet() + "]";
    }
}
