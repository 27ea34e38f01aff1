package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.database.SecretsAsWritten;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordStore;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Tells the operator when version 0.1 stored another password for {@code admin} than the variable holds. */
@Singleton
class ExpandedPasswordWarning {
    private static final Logger LOG = Logger.getLogger(ExpandedPasswordWarning.class);
    private static final String SETTING = "latchkey.admin-password";

    /** After the first start, or a reset, has stored the password as written. */
    void check(@Observes @Priority(1600) StartupEvent event, Config config, PasswordStore passwords) {
        Optional<String> expanded = SecretsAsWritten.expanded(config, SETTING);
        if (expanded.isPresent()
                && !expanded.equals(config.getOptionalValue(SETTING, String.class))
                && passwords
                        .verify(ApiName.ADMIN, "admin", Secret.of(expanded.get()))
                        .isPresent()) {
            LOG.warn("The password of admin differs from LATCHKEY_ADMIN_PASSWORD: version 0.1 stored it with $$ read"
                    + " as $ and ${...} replaced. That password still works. To use the variable as written, start"
                    + " once with LATCHKEY_ADMIN_RESET=true.");
        }
    }
}
