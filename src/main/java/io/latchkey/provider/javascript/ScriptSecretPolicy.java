package io.latchkey.provider.javascript;

import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.SecretPolicy;
import io.latchkey.spi.SettingChange;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A script can call only its allowed hosts. Among those, its source and its own settings choose where a secret goes. */
@Singleton
class ScriptSecretPolicy implements SecretPolicy {
    private static final Pattern SEPARATOR = Pattern.compile("[,\\s]+");

    @Override
    public String type() {
        return "javascript";
    }

    @Override
    public boolean movesSecrets(SettingChange change) {
        List<String> hosts = allowedHosts(change.after());
        if (hosts.isEmpty()) {
            return false;
        }
        return switch (change.name()) {
            case ScriptSettings.ALLOWED_HOSTS ->
                !hosts.stream().allMatch(host -> isWithin(host, allowedHosts(change.before())));
            case ScriptSettings.SCRIPT, ScriptSettings.CREATE_FUNCTION ->
                !change.oldValue().strip().equals(change.newValue().strip());
            default -> change.looksLikeAddress() && !change.keepsUrlHosts();
        };
    }

    /** An entry without a port allows every port, and {@code *.domain} every host below it. */
    private static boolean isWithin(String entry, List<String> allowed) {
        return Stream.of(entry, entry.replaceFirst(":[0-9]+$", ""))
                .anyMatch(host -> allowed.stream()
                        .anyMatch(wider ->
                                wider.startsWith("*.") ? host.endsWith(wider.substring(1)) : host.equals(wider)));
    }

    private static List<String> allowedHosts(ProviderConfiguration configuration) {
        String setting = configuration.settings().getOrDefault(ScriptSettings.ALLOWED_HOSTS, "");
        return SEPARATOR
                .splitAsStream(setting.toLowerCase(Locale.ROOT))
                .filter(entry -> !entry.isEmpty())
                .toList();
    }
}
