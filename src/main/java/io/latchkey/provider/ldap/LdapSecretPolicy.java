package io.latchkey.provider.ldap;

import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.SecretPolicy;
import io.latchkey.spi.SettingChange;
import jakarta.inject.Singleton;
import java.util.Locale;

/** The service password goes to the servers in {@code url}, as safely as the TLS settings say. */
@Singleton
class LdapSecretPolicy implements SecretPolicy {
    @Override
    public String type() {
        return "ldap";
    }

    @Override
    public boolean movesSecrets(SettingChange change) {
        return switch (change.name()) {
            case "url" -> !change.keepsUrlHosts();
            case "startTls" -> !startsTls(change.after()) && hasUrl(change.after(), "ldap://");
            // Where the password went in clear, any certificate is safer.
            case "caCertificate" ->
                (startsTls(change.before()) || hasUrl(change.before(), "ldaps://"))
                        && !change.oldValue().strip().equals(change.newValue().strip());
            default -> false;
        };
    }

    private static boolean startsTls(ProviderConfiguration configuration) {
        return "true".equals(configuration.settings().get("startTls"));
    }

    private static boolean hasUrl(ProviderConfiguration configuration, String scheme) {
        return configuration
                .settings()
                .getOrDefault("url", "")
                .toLowerCase(Locale.ROOT)
                .contains(scheme);
    }
}
