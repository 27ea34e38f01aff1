package io.latchkey.legacy.importer;

import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a vendor's role may do to all rows and columns of an entity. Permissions that name an entity replace the
 * default, and add up; one with a filter counts for nothing. Each method returns a set of its own.
 */
final class DataPermissions {
    private final ExportedRole role;
    private final Map<String, Set<Permission>> exceptions = new TreeMap<>();
    private final Map<String, List<String>> byTableName = new HashMap<>();
    private final Set<Permission> everything;

    DataPermissions(ExportedRole role) {
        this.role = role;
        for (ExportedRole.EntityPermission permission : role.entityPermissions()) {
            exceptions
                    .computeIfAbsent(permission.entity(), entity -> EnumSet.noneOf(Permission.class))
                    .addAll(permission.isFiltered() ? Set.of() : permission.levels());
        }
        everything = tableOrViewDefault();
        exceptions.forEach((entity, allowed) -> {
            everything.retainAll(allowed);
            byTableName
                    .computeIfAbsent(tableName(entity), name -> new ArrayList<>())
                    .add(entity);
        });
    }

    Set<Permission> onEverything() {
        return copy(everything);
    }

    Set<Permission> onTable(String entity) {
        return on(entity, role.tableDefault());
    }

    Set<Permission> onView(String entity) {
        Set<Permission> allowed = on(entity, role.viewsReadable() ? Set.of(Permission.READ) : Set.of());
        allowed.retainAll(Set.of(Permission.READ));
        return allowed;
    }

    Set<Permission> onTableOrView(String entity) {
        return on(entity, tableOrViewDefault());
    }

    /** The entities on which the role has less than its default. */
    List<String> narrowerThanDefault() {
        return exceptions.entrySet().stream()
                .filter(exception -> !exception.getValue().containsAll(role.tableDefault()))
                .map(Map.Entry::getKey)
                .toList();
    }

    // An exception narrows whatever it could mean, in any letter case and without a prefix, but widens only its own
    // name.
    private Set<Permission> on(String entity, Set<Permission> byDefault) {
        Set<Permission> allowed = copy(exceptions.getOrDefault(entity, byDefault));
        for (String other : byTableName.getOrDefault(tableName(entity), List.of())) {
            if (!other.contains(":")
                    || !entity.contains(":")
                    || Text.fold(other).equals(Text.fold(entity))) {
                allowed.retainAll(exceptions.getOrDefault(other, Set.of()));
            }
        }
        return allowed;
    }

    // The vendor's views could only be read, so reading is all that their default can take away.
    private Set<Permission> tableOrViewDefault() {
        Set<Permission> allowed = copy(role.tableDefault());
        if (!role.viewsReadable()) {
            allowed.remove(Permission.READ);
        }
        return allowed;
    }

    private static String tableName(String entity) {
        return Text.fold(entity.substring(entity.lastIndexOf(':') + 1));
    }

    private static Set<Permission> copy(Set<Permission> permissions) {
        Set<Permission> copy = EnumSet.noneOf(Permission.class);
        copy.addAll(permissions);
        return copy;
    }
}
