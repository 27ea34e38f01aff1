package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.role.RoleService;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenValues;
import io.latchkey.user.PasswordHasher;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Creates {@code abl/admin} and its user {@code admin} in an empty database, and restores that user on request. */
@Singleton
class FirstStart {
    private static final Logger LOG = Logger.getLogger(FirstStart.class);
    private static final String USER = "admin";
    private static final List<String> ROLES = List.of(RoleService.ADMINISTRATOR);

    private final ApiService apis;
    private final UserService users;
    private final PasswordHasher hasher;
    private final TokenValues randomValues;
    private final Audit audit;
    private final Sql sql;
    private final Welcome welcome;
    private final Optional<Secret> chosenPassword;
    private final boolean reset;
    private final Path dataDir;

    FirstStart(
            ApiService apis,
            UserService users,
            PasswordHasher hasher,
            TokenValues randomValues,
            Audit audit,
            Sql sql,
            Welcome welcome,
            @ConfigProperty(name = "latchkey.admin-password") Optional<String> chosenPassword,
            @ConfigProperty(name = "latchkey.admin-reset", defaultValue = "false") boolean reset,
            @ConfigProperty(name = "latchkey.data-dir") String dataDir) {
        this.apis = apis;
        this.users = users;
        this.hasher = hasher;
        this.randomValues = randomValues;
        this.audit = audit;
        this.sql = sql;
        this.welcome = welcome;
        this.chosenPassword = chosenPassword.map(Secret::of);
        this.reset = reset;
        this.dataDir = Path.of(dataDir);
    }

    void run(@Observes @Priority(1500) StartupEvent event) {
        if (!reset && hasAdminApi()) {
            return;
        }
        Secret password = chosenPassword.orElseGet(() -> randomValues.forAdministrator(null));
        String fault = PasswordHasher.fault(password);
        if (fault != null) {
            throw new ConfigurationException("LATCHKEY_ADMIN_PASSWORD " + fault + ".");
        }
        String hash = hasher.hash(password);
        QuarkusTransaction.requiringNew().run(() -> {
            // Of replicas that start together, only the one whose password counts may announce it.
            sql.execute("select pg_advisory_xact_lock(?)", LastAdministrator.LOCK_KEY);
            if (!hasAdminApi()) {
                createApi();
                createUser(hash);
            } else if (reset) {
                restore(hash);
            } else {
                return;
            }
            // Before the commit, so that a crash cannot leave a password that nobody knows.
            announce(password);
        });
    }

    /** In plain SQL, because Hibernate's first query would add half a second to every start. */
    private boolean hasAdminApi() {
        return sql.first(
                        "select from api where account = ? and name = ?",
                        row -> true,
                        ApiName.ADMIN.account(),
                        ApiName.ADMIN.name())
                .isPresent();
    }

    private void createApi() {
        Api api = Api.named(ApiName.ADMIN)
                .with("title", "Latchkey management")
                .with("versions", List.of(ApiService.ADMIN_VERSION));
        apis.create(api, Actor.SYSTEM);
    }

    private void createUser(String hash) {
        users.create(ApiName.ADMIN, User.named(USER, ROLES).withStoredHash(hash), Actor.SYSTEM);
    }

    private void restore(String hash) {
        // Not through the service, which would refuse this step: alone, it may leave no administrator.
        sql.execute("""
                update api set active = true, provider_type = 'built-in', provider_settings = '{}',
                    provider_secrets = '{}', token_lifetime_seconds = greatest(token_lifetime_seconds, ?)
                where account = ? and name = ?""", LastAdministrator.MIN_LIFETIME_SECONDS, ApiName.ADMIN.account(), ApiName.ADMIN.name());
        if (users.find(ApiName.ADMIN, USER).isEmpty()) {
            createUser(hash);
        } else {
            users.update(
                    ApiName.ADMIN,
                    USER,
                    user -> user.item()
                            .with("active", true)
                            .with("roles", ROLES)
                            .with("tokenLifetimeSeconds", null)
                            .withStoredHash(hash),
                    Actor.SYSTEM);
        }
        audit.success(Actor.SYSTEM, "admin.reset", ApiName.ADMIN.toString(), USER, null);
        LOG.warn("The user admin has been reset. Unset LATCHKEY_ADMIN_RESET, or the next start resets it again.");
    }

    private void announce(Secret password) {
        String place = chosenPassword.isPresent()
                ? "LATCHKEY_ADMIN_PASSWORD"
                : PasswordFile.write(dataDir, password).toString();
        LOG.infof("The administrator is admin, with the password in %s", place);
        welcome.passwordIsIn(place);
    }
}
