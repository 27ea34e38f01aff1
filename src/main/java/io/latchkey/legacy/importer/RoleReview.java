package io.latchkey.legacy.importer;

import static java.util.stream.Collectors.joining;

import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.EntityPermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Says in words what {@link RoleMapping} granted, and what it had to leave out. */
final class RoleReview {
    private static final int NAMES_SHOWN = 20;

    private RoleReview() {}

    static String summary(ExportedRole role, List<Grant> grants) {
        if (RoleMapping.isDocumentation(role)) {
            return "No grants: the vendor used this role only to generate documentation";
        }
        String granted = grants.stream()
                .filter(grant -> !grant.resource().endsWith("/*"))
                .map(grant ->
                        grant.permissions().stream().map(Permission::label).collect(joining(", ")) + " on "
                                + grant.resource())
                .limit(NAMES_SHOWN)
                .collect(joining("; "));
        return grants.isEmpty()
                ? "No grants"
                : "Grants " + granted + (grants.size() > 2 * NAMES_SHOWN ? "; and more" : "");
    }

    static List<String> reasons(ExportedRole role) {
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
                role.visibleOnly().keySet().stream().map(kind -> kind.name().toLowerCase(Locale.ROOT) + "s"));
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
                    "It may not execute every function, so nothing is granted on **; grant the endpoints it needs by name");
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
        return reasons;
    }

    private static void add(List<String> reasons, String sentence, Stream<String> subjects) {
        List<String> names = subjects.distinct().sorted().toList();
        if (!names.isEmpty()) {
            String more = names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
            reasons.add(sentence.replace("%s", names.stream().limit(NAMES_SHOWN).collect(joining(", ")) + more));
        }
    }
}
