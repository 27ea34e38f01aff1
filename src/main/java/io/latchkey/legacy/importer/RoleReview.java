package io.latchkey.legacy.importer;

import static java.util.stream.Collectors.joining;

import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.EntityPermission;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.legacy.export.Inventory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Says in words what {@link RoleMapping} granted, and what it had to leave out. */
final class RoleReview {
    private static final int NAMES_SHOWN = 20;

    private RoleReview() {}

    static String summary(ExportedRole role, List<Grant> grants) {
        if (RoleMapping.isDocumentation(role)) {
            return "No grants: the vendor used this role only to generate documentation";
        }
        List<Grant> shown = grants.stream()
                .filter(grant ->
                        !grant.resource().endsWith("/*") && !grant.resource().endsWith("/**"))
                .toList();
        String granted = shown.stream()
                .map(grant ->
                        grant.permissions().stream().map(Permission::label).collect(joining(", ")) + " on "
                                + grant.resource())
                .limit(NAMES_SHOWN)
                .collect(joining("; "));
        return grants.isEmpty() ? "No grants" : "Grants " + granted + (shown.size() > NAMES_SHOWN ? "; and more" : "");
    }

    /** A partial export would look the same, so the report says what was concluded. */
    static List<String> droppedRestrictions(ExportedRole role, Inventory inventory) {
        List<String> notes = new ArrayList<>();
        if (!RoleMapping.isDocumentation(role)) {
            add(
                    notes,
                    "Its restriction on %s takes nothing away, because the export has none",
                    inventory.absent().stream()
                            .filter(kind ->
                                    !role.withoutRestrictionsOn(Set.of(kind)).equals(role))
                            .map(RoleReview::plural));
        }
        return notes;
    }

    static List<String> reasons(ExportedRole exported, Inventory inventory) {
        ExportedRole role = exported.withoutRestrictionsOn(inventory.absent());
        List<String> reasons = new ArrayList<>();
        if (RoleMapping.isDocumentation(role)) {
            return reasons;
        }
        List<EntityPermission> permissions = role.entityPermissions();
        add(
                reasons,
                "A row filter on %s cannot be expressed, so that permission is not granted. Filter in the upstream by X-Auth-Globals, then grant it",
                permissions.stream().filter(EntityPermission::rowFilter).map(EntityPermission::entity));
        add(
                reasons,
                "A column filter on %s cannot be expressed, so that permission is not granted. Filter in the upstream by X-Auth-Roles, then grant it",
                permissions.stream().filter(EntityPermission::columnFilter).map(EntityPermission::entity));
        add(
                reasons,
                "Its default has narrower exceptions on %s, and grants cannot deny. ** gets only what every table allows; grant the other tables by name",
                new DataPermissions(role).narrowerThanDefault().stream());
        add(
                reasons,
                "Its visibility is restricted for %s, which paths cannot tell apart. Only endpoints that the export names are granted; add the others by name",
                role.visibleOnly().keySet().stream().map(RoleReview::plural));
        add(
                reasons,
                "The vendor refused requests for which the required global %s had no value, which Latchkey cannot compute. The role has no grants",
                role.globals().stream().filter(ExportedRole.Global::required).map(ExportedRole.Global::name));
        add(
                reasons,
                "Its global %s is a query or script, which the upstream must now run itself",
                role.globals().stream().filter(global -> !global.required()).map(ExportedRole.Global::name));
        if (!role.allFunctions()) {
            reasons.add(
                    "It may not execute every function, so nothing is granted on **, and no function. Only endpoints that the export names are granted; add the others by name");
        }
        if (role.viewsReadable() != role.tableDefault().contains(Permission.READ)) {
            reasons.add(
                    "It may read tables or views but not both, which paths cannot tell apart; grant read on each by name");
        }
        if (role.visibleOnly().isEmpty()
                && permissions.stream()
                        .anyMatch(permission -> !role.tableDefault().containsAll(permission.levels()))) {
            reasons.add(
                    "It has more than its default on some tables. They are granted by their full names; add any resource or shorter name through which clients reach them");
        }
        addCode(reasons, role, inventory);
        return reasons;
    }

    private static void addCode(List<String> reasons, ExportedRole role, Inventory inventory) {
        var functions = new FunctionAccess(role, inventory);
        if (functions.onCode().containsAll(FunctionAccess.CALL)) {
            return;
        }
        Stream<String> callable = inventory.functions().stream()
                .filter(function -> function.active() && functions.mayExecute(function.name()))
                .map(Inventory.ApiFunction::name);
        add(
                reasons,
                FunctionAccess.hasNoTablePermission(role)
                        ? "It may call the functions %s and has no table permission. Those that are called by name alone are granted, but not those on a row. The upstream must now keep them from the tables"
                        : "It may call the functions %s, which could touch any table. Calling by GET is granted only with read on every table, and by POST only with insert; grant the rest by name",
                callable);
        add(
                reasons,
                "It may call the procedures %s, which could touch any table. Calling by GET is granted only with read on every table, and by POST only with insert; grant the rest by name",
                role.visibleOnly().getOrDefault(Kind.PROCEDURE, inventory.procedures()).stream());
    }

    private static String plural(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT) + "s";
    }

    private static void add(List<String> reasons, String sentence, Stream<String> subjects) {
        List<String> names = subjects.distinct().sorted().toList();
        if (!names.isEmpty()) {
            String more = names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
            reasons.add(sentence.replace("%s", names.stream().limit(NAMES_SHOWN).collect(joining(", ")) + more));
        }
    }
}
