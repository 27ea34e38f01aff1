package io.latchkey.definition;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Sql;
import io.latchkey.filter.FilterService;
import io.latchkey.filter.NamedFilter;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.input.Checks;
import io.latchkey.input.MergePatch;
import io.latchkey.problem.Problem;
import io.latchkey.role.Role;
import io.latchkey.role.RoleService;
import io.latchkey.spi.Secret;
import io.latchkey.trust.Issuer;
import io.latchkey.trust.IssuerService;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Applies definitions. Every write goes through the collections' own services, and so obeys their rules. */
@Singleton
public class Definitions {
    private static final int TRANSACTION_SECONDS = 1800;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(100);

    private static final class RollBack extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Semaphore turn = new Semaphore(1, true);
    private final SettingsApplier settings;
    private final NamedItemsApplier named;
    private final TokensApplier tokens;
    private final ApiService apis;
    private final RoleService roles;
    private final FilterService filters;
    private final IssuerService issuers;
    private final UserService users;
    private final Revocations revocations;
    private final Audit audit;
    private final Sql sql;

    Definitions(
            SettingsApplier settings,
            NamedItemsApplier named,
            TokensApplier tokens,
            ApiService apis,
            RoleService roles,
            FilterService filters,
            IssuerService issuers,
            UserService users,
            Revocations revocations,
            Audit audit,
            Sql sql) {
        this.settings = settings;
        this.named = named;
        this.tokens = tokens;
        this.apis = apis;
        this.roles = roles;
        this.filters = filters;
        this.issuers = issuers;
        this.users = users;
        this.revocations = revocations;
        this.audit = audit;
        this.sql = sql;
    }

    /** A dry run does all the same and rolls back, so it cannot succeed where the real one would fail. */
    public Applied apply(
            ApiName api, InputStream body, @Nullable String contentType, boolean dryRun, boolean prune, Actor actor)
            throws IOException {
        // The reply tells what the API has.
        actor.rights().require(Permission.READ, api.path(), Reach.ALL_BELOW);
        Checks.require(api.isValid(), "name", ApiName.PART_RULE);
        try (InputStream whole = SpooledBody.receive(body)) {
            // One at a time on a replica, which bounds the memory that they take.
            await(turn::tryAcquire, PATIENCE);
            try {
                return commit(prepare(api, Document.read(whole, contentType, null), actor, prune), dryRun);
            } finally {
                turn.release();
            }
        }
    }

    private Applied commit(Run run, boolean dryRun) {
        try {
            inTransaction(List.of(run.api), PATIENCE, () -> {
                write(run);
                if (dryRun) {
                    throw new RollBack();
                }
            });
        } catch (RollBack expected) {
            // The run still has what it would have changed.
        }
        return run.result();
    }

    /** Hashes the passwords, which is too slow for a transaction. */
    Run prepare(ApiName api, Document document, Actor actor, boolean prune) {
        var run = new Run(api, document, actor, prune);
        boolean exists = apis.find(api).isPresent();
        for (int i = 0; i < document.size(Section.USERS); i++) {
            int index = i;
            document.withItem(Section.USERS, index, item -> {
                User user = MergePatch.readNew(User.class, item);
                Secret password = user.password();
                if (password != null) {
                    // Without this right, the reply would tell a reader whether a guess at a password is right.
                    users.requireRight(actor, Permission.UPDATE, api, user.name());
                    run.passwordHashes.put(
                            index, exists ? users.hashFor(api, user.name(), password) : users.newHash(password));
                }
                return true;
            });
        }
        return run;
    }

    /** Runs the work once no other replica is applying a definition to any of these APIs. */
    void inTransaction(List<ApiName> names, Duration patience, Runnable work) {
        QuarkusTransaction.requiringNew().timeout(TRANSACTION_SECONDS).run(() -> {
            // Polled, because a statement that waited this long would time out. The order rules out a deadlock.
            names.stream()
                    .map(name -> "definition " + name)
                    .sorted()
                    .forEach(lock -> await(
                            () -> sql.first(
                                            "select pg_try_advisory_xact_lock(hashtextextended(?, 0))",
                                            row -> row.getBoolean(1),
                                            lock)
                                    .orElseThrow(),
                            patience));
            revocations.beginDefinition();
            audit.inBatches(work);
        });
    }

    void write(Run run) {
        if (!settings.apply(run)) {
            return;
        }
        long apiId = apis.idOf(run.api);
        named.apply(run, apiId, Section.ROLES, roles, Role.DEFAULTS, new NamedItemsApplier.Rules<>() {});
        named.apply(run, apiId, Section.FILTERS, filters, NamedFilter.DEFAULTS, new NamedItemsApplier.Rules<>() {});
        tokens.apply(run, apiId);
        named.apply(run, apiId, Section.ISSUERS, issuers, Issuer.DEFAULTS, new NamedItemsApplier.Rules<>() {});
        named.apply(run, apiId, Section.USERS, users, User.DEFAULTS, new UserRules(run, apiId, revocations, sql));
        int changes = run.result().changes().size();
        if (changes > 0) {
            audit.success(run.actor, "definition.apply", run.api.toString(), run.api.toString(), changes + " changed");
        }
    }

    private static void await(BooleanSupplier isFree, Duration patience) {
        long start = System.nanoTime();
        while (!isFree.getAsBoolean()) {
            if (System.nanoTime() - start > patience.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw Problem.unavailable("another definition is still being applied")
                        .exception();
            }
            LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
        }
    }
}
