package io.latchkey.demo;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.limit.Limit;
import io.latchkey.limit.Period;
import io.latchkey.role.Role;
import io.latchkey.role.RoleService;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordHasher;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Creates the demo API and its users, unless it exists. */
@Singleton
class DemoData {
    private static final Logger LOG = Logger.getLogger(DemoData.class);
    private static final ApiName DEMO = new ApiName("default", "demo");
    private static final Secret PASSWORD = Secret.of("Password");

    private final ApiService apis;
    private final RoleService roles;
    private final UserService users;
    private final PasswordHasher hasher;
    private final Sql sql;
    private final boolean enabled;

    DemoData(
            ApiService apis,
            RoleService roles,
            UserService users,
            PasswordHasher hasher,
            Sql sql,
            @ConfigProperty(name = "latchkey.demo", defaultValue = "false") boolean enabled) {
        this.apis = apis;
        this.roles = roles;
        this.users = users;
        this.hasher = hasher;
        this.sql = sql;
        this.enabled = enabled;
    }

    void create(@Observes @Priority(1600) StartupEvent event) {
        if (!enabled) {
            return;
        }
        if (apis.find(DEMO).isEmpty()) {
            String hash = hasher.hash(PASSWORD);
            QuarkusTransaction.requiringNew().run(() -> createOnce(hash));
        }
        LOG.info("The demo API is at /rest/default/demo/v1; its users have a published password");
    }

    private void createOnce(String hash) {
        // Replicas may start together.
        sql.execute("select pg_advisory_xact_lock(hashtext('latchkey demo'))");
        if (apis.find(DEMO).isPresent()) {
            return;
        }
        apis.create(Api.named(DEMO).with("title", "Demo").with("urlTokenEnabled", true), Actor.SYSTEM);
        users.create(DEMO, User.named("demo", List.of("Full access")).withStoredHash(hash), Actor.SYSTEM);
        users.create(DEMO, User.named("guest", List.of("Read only")).withStoredHash(hash), Actor.SYSTEM);
        var trial = new Role(
                "Trial",
                "Can read everything, five times a minute",
                List.of(new Grant("**", List.of(Permission.READ))),
                List.of(new Limit("trial", 5L, Period.MINUTE, false)));
        roles.create(DEMO, trial, Actor.SYSTEM);
        users.create(DEMO, User.named("trial", List.of(trial.name())).withStoredHash(hash), Actor.SYSTEM);
    }
}
