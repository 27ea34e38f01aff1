package io.latchkey.legacy.importer;

import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.grant.Grant;
import io.latchkey.item.ItemStore;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.query.ListRequest;
import io.latchkey.role.Role;
import io.latchkey.role.RoleService;
import io.latchkey.token.Token;
import io.latchkey.token.TokenService;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.latchkey.wire.Text;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.narayana.jta.runtime.TransactionConfiguration;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Carries out a plan in one transaction. It only ever adds: what an earlier import brought is left as it now is. */
@ApplicationScoped
class PlanWriter {
    private static final String PRESENT = "It is already there, and is left as it is";
    private static final String GONE =
            "It was imported before and has since been deleted, renamed or rotated; it is not brought back";
    private static final String STILL_ACTIVE =
            "The export has it disabled, but it is active here; a repeated import does not change it";

    private final ApiService apis;
    private final RoleService roles;
    private final UserService users;
    private final TokenService tokens;
    private final ItemStore store;
    private final Ledger ledger;

    PlanWriter(
            ApiService apis,
            RoleService roles,
            UserService users,
            TokenService tokens,
            ItemStore store,
            Ledger ledger) {
        this.apis = apis;
        this.roles = roles;
        this.users = users;
        this.tokens = tokens;
        this.store = store;
        this.ledger = ledger;
    }

    /** @param safeRoles those that allow no more here than in the export, and so may be handed out */
    private record Target(ImportPlan plan, long apiId, Actor actor, Set<String> safeRoles, boolean mayEnable) {}

    /** A dry run does all the same and rolls back, so it cannot succeed where the import would fail. */
    @Transactional
    @TransactionConfiguration(timeout = 1800)
    void write(ImportPlan plan, Actor actor) {
        ledger.lock(plan.name);
        Target target = writeApi(plan, actor);
        plan.roles.forEach(role -> from(role.source(), () -> writeRole(target, role)));
        plan.users.forEach(user -> from(user.source(), () -> writeUser(target, user)));
        plan.tokens.forEach(token -> from(token.source(), () -> writeToken(target, token)));
        ImportReport report = plan.report;
        String counts = report.imported().size() + " imported, "
                + report.skipped().size() + " skipped, " + report.review().size() + " to review";
        store.changed(actor, "api.import", plan.name, plan.name.toString(), counts);
        if (report.dryRun()) {
            QuarkusTransaction.setRollbackOnly();
        }
    }

    private Target writeApi(ImportPlan plan, Actor actor) {
        boolean exists = apis.find(plan.name).isPresent();
        if (!exists) {
            from(plan.settings.source(), () -> apis.create(plan.api, actor));
            // A provider could name one of a new API's default roles, which the export may not have had.
            for (Role role : roles.list(plan.name, new ListRequest(List.of(), null, ListRequest.MAX_SIZE, null))
                    .items()) {
                roles.delete(plan.name, role.name(), any -> {}, actor);
            }
        }
        long apiId = store.apiId(plan.name);
        if (ledger.addApi(apiId) && exists) {
            throw Problem.conflict(
                            "There is already an API " + plan.name
                                    + " that did not come from an import, and the export's tokens must not open it. Choose another account, or rename that API")
                    .exception();
        }
        if (exists) {
            plan.report.addSkipped("api", plan.name.name(), PRESENT);
        } else {
            plan.report.addImported("api", plan.name.name(), plan.api.active() ? List.of() : List.of("Inactive"));
            SettingsReview.ofNewApi(plan);
        }
        boolean mayEnable =
                !exists || SettingsReview.ofPresentApi(plan, apis.get(plan.name).item());
        return new Target(plan, apiId, actor, new HashSet<>(), mayEnable);
    }

    private void writeRole(Target target, ImportPlan.PlannedRole role) {
        ImportPlan plan = target.plan();
        String name = role.item().name();
        Optional<Role> present = roles.find(plan.name, name).map(Stored::item);
        if (ledger.addRole(target.apiId(), name) && present.isEmpty()) {
            roles.create(plan.name, role.item(), target.actor());
            target.safeRoles().add(name);
            plan.report.addImported("role", name, role.notes());
            return;
        }
        plan.report.addSkipped("role", name, present.isPresent() ? PRESENT : GONE);
        if (present.isPresent() && isWithin(present.get().grants(), role.item().grants())) {
            target.safeRoles().add(name);
        } else if (present.isPresent()) {
            plan.report.addReview(
                    "role",
                    name,
                    "It allows more here than the export does; it is left as it is, and this import gives it to nobody");
        }
    }

    private void writeUser(Target target, ImportPlan.PlannedUser user) {
        ImportPlan plan = target.plan();
        String name = user.item().name();
        Optional<User> present = users.meantBy(plan.name, user.exportedName());
        if (ledger.addUser(target.apiId(), user.exportedName()) && present.isEmpty()) {
            User item = user.item()
                    .with("roles", safeRoles(target, "user", name, user.item().roles()))
                    .with("active", user.item().active() && target.mayEnable());
            users.create(plan.name, item, target.actor());
            plan.report.addImported("user", name, item.active() ? List.of() : List.of("Inactive"));
            return;
        }
        plan.report.addSkipped("user", name, present.isPresent() ? PRESENT : GONE);
        if (user.disabledInExport() && present.filter(User::active).isPresent()) {
            plan.report.addReview("user", name, STILL_ACTIVE);
        }
    }

    private void writeToken(Target target, ImportPlan.PlannedToken token) {
        ImportPlan plan = target.plan();
        Optional<Boolean> active = ledger.isTokenActive(target.apiId(), token.value());
        if (ledger.addToken(target.apiId(), token.value()) && active.isEmpty()) {
            Token item = token.item()
                    .with(
                            "roles",
                            safeRoles(
                                    target, "token", token.name(), token.item().roles()))
                    .with("active", token.item().active() && target.mayEnable());
            tokens.create(plan.name, item, target.actor());
            plan.report.addImported("token", token.name(), item.active() ? token.notes() : List.of("Disabled"));
            return;
        }
        plan.report.addSkipped("token", token.name(), active.isPresent() ? PRESENT : GONE);
        if (token.disabledInExport() && active.orElse(false)) {
            plan.report.addReview("token", token.name(), STILL_ACTIVE);
        }
    }

    private static List<String> safeRoles(Target target, String kind, String holder, List<String> wanted) {
        List<String> withheld = new ArrayList<>(wanted);
        withheld.removeIf(target.safeRoles()::contains);
        if (!withheld.isEmpty()) {
            target.plan()
                    .report
                    .addReview(
                            kind,
                            holder,
                            "It does not get the role " + String.join(", ", withheld)
                                    + ", which is missing or allows more than in the export");
        }
        return wanted.stream().filter(target.safeRoles()::contains).toList();
    }

    private static boolean isWithin(List<Grant> present, List<Grant> exported) {
        return present.equals(exported)
                || present.stream()
                        .allMatch(grant -> exported.stream()
                                .filter(wider -> wider.resource().equals("**")
                                        || wider.resource().equals(grant.resource()))
                                .anyMatch(wider -> wider.permissions().containsAll(grant.permissions())));
    }

    /** Names the file if a service refuses its item. */
    private static void from(String source, Runnable write) {
        try {
            write.run();
        } catch (ProblemException e) {
            String message = Text.printable(source, 400) + ": " + e.problem().errorMessage();
            throw e.problem().statusCode() == 400 ? Problem.badInput(message).exception() : e;
        }
    }
}
