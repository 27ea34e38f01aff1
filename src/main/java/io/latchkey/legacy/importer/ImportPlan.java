package io.latchkey.legacy.importer;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.grant.Grant;
import io.latchkey.input.Checks;
import io.latchkey.input.ValidText;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.password.LegacyPasswords;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.role.Role;
import io.latchkey.spi.Secret;
import io.latchkey.token.Token;
import io.latchkey.token.TokenValues;
import io.latchkey.user.User;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an export would create in an empty database. An item that was valid for the vendor and cannot be here is left
 * out whole: a token without its globals, say, might be shown more than it was.
 */
final class ImportPlan {
    private static final int MAX_DESCRIPTION = 4096;
    private static final int GUESSABLE_LENGTH = 16;
    private static final int MAX_GRANTS = 200_000;
    private static final int MAX_GRANTS_OF_A_ROLE = 10_000;

    record PlannedRole(String source, Role item, List<String> notes) {}

    /** @param disabledInExport unlike the item's own flag, says nothing of the provider */
    record PlannedUser(String source, String exportedName, User item, boolean disabledInExport) {}

    record PlannedToken(
            String source, String name, Token item, Secret value, boolean disabledInExport, List<String> notes) {}

    final ApiName name;
    final Api api;
    final Export.Settings settings;
    final List<PlannedRole> roles = new ArrayList<>();
    final List<PlannedUser> users = new ArrayList<>();
    final List<PlannedToken> tokens = new ArrayList<>();
    final ImportReport report;

    private final Set<String> userKeys = new HashSet<>();
    private final Set<String> exportedUserKeys = new HashSet<>();
    private final Set<String> conditionalRoles = new HashSet<>();
    private int grants;

    ImportPlan(String account, Export export, boolean dryRun) {
        settings = export.settings();
        name = new ApiName(account, settings.name());
        if (!name.isValid()) {
            throw Problem.badInput(Text.printable(settings.source(), 400) + ": the URL name '"
                            + Text.printable(settings.name(), 100) + "' " + ApiName.PART_RULE
                            + "; change it in the export")
                    .exception();
        }
        report = new ImportReport(dryRun, name.toString());
        api = api(name, settings);
        export.review().forEach(remark -> report.addReview(remark.kind(), remark.name(), remark.reason()));
        for (ExportedRole role : export.roles()) {
            orSkip("role", role.name(), () -> addRole(role, export));
            // Each role can get a grant for each resource, so a small export can ask for millions.
            if (grants > MAX_GRANTS) {
                throw Problem.tooLarge("The export's roles need more than 200,000 grants")
                        .exception();
            }
        }
        export.users().forEach(user -> exportedUserKeys.add(Text.fold(user.name())));
        for (Export.User user : export.users()) {
            orSkip("user", user.name(), () -> addUser(user, settings.customProvider() == null));
        }
        for (Export.Token token : export.tokens()) {
            orSkip("token", token.name(), () -> addToken(token));
        }
        export.skipped().forEach(remark -> report.addSkipped(remark.kind(), remark.name(), remark.reason()));
    }

    private static Api api(ApiName name, Export.Settings settings) {
        return Api.named(name)
                .with("title", label(settings.title()))
                .with("versions", settings.versions())
                .with("active", settings.active() && !settings.options().httpsOnly())
                .with("basicEnabled", settings.options().basic())
                .with("realm", settings.options().realm())
                .with("urlTokenEnabled", settings.options().urlToken());
    }

    private void addRole(ExportedRole role, Export export) {
        if (!RoleMapping.isDocumentation(role) && role.globals().stream().anyMatch(ExportedRole.Global::required)) {
            conditionalRoles.add(role.name());
        }
        List<Grant> all = RoleMapping.grants(role, export.resources(), export.inventory());
        var item = new Role(
                key(role.name()),
                description(role.description()),
                all.stream().limit(MAX_GRANTS_OF_A_ROLE).toList(),
                List.of());
        if (all.size() > MAX_GRANTS_OF_A_ROLE) {
            report.addReview("role", role.name(), "It needs " + all.size() + " grants, and gets the first 10,000");
        }
        grants += item.grants().size();
        List<String> notes = new ArrayList<>(List.of(RoleReview.summary(role, item.grants())));
        notes.addAll(RoleReview.droppedRestrictions(role, export.inventory()));
        roles.add(new PlannedRole(role.source(), item, notes));
        RoleReview.reasons(role, export.inventory()).forEach(reason -> report.addReview("role", role.name(), reason));
    }

    private void addUser(Export.User user, boolean builtInProvider) {
        Export.PasswordDigest password = user.password();
        if (password == null) {
            throw Problem.badInput("password", "the export has no hash and salt of it; create the user anew")
                    .exception();
        }
        String userName = key(Text.trim(user.name()));
        Checks.require(
                userName.equals(user.name()) || !exportedUserKeys.contains(Text.fold(userName)),
                "name",
                "differs from another user's only in outer white space");
        Checks.require(!userName.contains(":"), "name", "holds a colon, which HTTP Basic cannot carry");
        User item = User.named(userName, user.roles())
                .with("globals", Globals.parse("globals", user.globals()))
                .with("fullName", label(user.fullName()))
                .with("email", label(user.email()))
                .withStoredHash(LegacyPasswords.bare(password));
        Checks.require(
                userKeys.add(Text.fold(userName)),
                "name",
                "differs from another user's only in letter case or outer white space");
        boolean active = user.active() && builtInProvider && isUnconditional("user", user.name(), user.roles());
        Long lifetime = user.tokenLifetimeSeconds();
        if (lifetime != null && lifetime > 0) {
            item = item.with("tokenLifetimeSeconds", (int) Math.min(lifetime, Integer.MAX_VALUE));
        } else if (lifetime != null) {
            active = false;
            report.addReview(
                    "user", user.name(), "Its tokens lasted " + lifetime + " seconds, so it is imported inactive");
        }
        users.add(new PlannedUser(user.source(), user.name(), item.with("active", active), !user.active()));
    }

    private void addToken(Export.Token token) {
        Secret value = token.value();
        if (value == null) {
            throw Problem.badInput("value", "the export has none").exception();
        }
        Checks.require(
                TokenValues.isValid(value.reveal()),
                "value",
                "must be 1 to " + TokenValues.MAX_LENGTH + " visible ASCII characters without a colon");
        Checks.text("userIdentifier", token.userIdentifier(), ValidText.Kind.LINE);
        Token item = Token.DEFAULTS
                .with("apikey", value)
                .with("name", label(token.name()))
                .with("description", description(token.description()))
                .with("userIdentifier", token.userIdentifier())
                .with("expiration", token.expiration())
                .with("globals", Globals.parse("globals", token.globals()))
                .with("roles", token.roles())
                .with("active", token.active() && isUnconditional("token", token.name(), token.roles()));
        List<String> notes = new ArrayList<>();
        if (token.expiration() != null) {
            notes.add("Its expiration is " + token.expiration());
        }
        if (token.active() && value.reveal().length() < GUESSABLE_LENGTH) {
            notes.add("Its value is short; rotate it when its clients can follow");
        }
        tokens.add(new PlannedToken(
                token.source(), Text.printable(token.name(), Text.MAX_NAME), item, value, !token.active(), notes));
    }

    /** A required global without a value refused the whole request, whatever the holder's other roles allowed. */
    private boolean isUnconditional(String kind, String holder, List<String> held) {
        if (held.stream().noneMatch(conditionalRoles::contains) || conditionalRoles.containsAll(held)) {
            return true;
        }
        report.addReview(
                kind,
                holder,
                "A required global of one of its roles also limited its other roles, so it is not enabled. Enable it if those may apply without that condition");
        return false;
    }

    private void orSkip(String kind, String item, Runnable add) {
        try {
            add.run();
        } catch (ProblemException e) {
            report.addSkipped(kind, item, e.problem().errorMessage());
        }
    }

    private static String key(String name) {
        Checks.text("name", name, ValidText.Kind.NAME);
        return Text.normalize(name);
    }

    /** Text that decides nothing is made to fit, rather than cost a client its access. */
    private static @Nullable String label(@Nullable String text) {
        return text == null
                ? null
                : Text.printable(text.replaceAll("\\p{Cc}+", " ").strip(), Text.MAX_NAME);
    }

    private static @Nullable String description(@Nullable String text) {
        return text == null || Text.length(text) <= MAX_DESCRIPTION
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_DESCRIPTION));
    }
}
