package io.latchkey.legacy.export;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.ExportedRole.EntityPermission;
import io.latchkey.legacy.export.ExportedRole.Global;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.wire.Text;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The two spellings of a role. Where one is unclear, it is read as the narrower thing it could mean. */
final class RoleFormats {
    private RoleFormats() {}

    static ExportedRole ofFolder(Fields file) {
        Map<Kind, Set<String>> visibleOnly = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            Fields visibility = file.object("apiVisibility").object(kind.name().toLowerCase(Locale.ROOT));
            if (isRestricted(visibility)) {
                Set<String> names = new TreeSet<>();
                visibility
                        .node()
                        .path("restrictedTo")
                        .valueStream()
                        .filter(JsonNode::isTextual)
                        .forEach(name -> names.add(Text.normalize(name.textValue())));
                visibleOnly.put(kind, names);
            }
        }
        file.members("apiVisibility").forEach((kind, visibility) -> {
            if (!kind.matches("table|view|resource|procedure|function|metatable") && isRestricted(visibility)) {
                throw file.wrong("apiVisibility", "restricts an unknown kind of endpoint, " + Text.printable(kind, 80));
            }
        });
        List<EntityPermission> permissions = file.members("entityPermission").values().stream()
                .map(row -> new EntityPermission(
                        row.name("entity"), levels(row), row.text("rowFilter") != null, hasColumnFilter(row)))
                .toList();
        Set<Permission> tables = letters(file, "defaultTablePermission");
        return new ExportedRole(
                file.source(),
                file.name("name"),
                file.prose("description"),
                tables,
                viewsReadable(file, "defaultViewPermission", tables),
                allFunctions(file, "defaultFunctionPermission", "functionPermission"),
                visibleOnly,
                permissions,
                globals(file, "globals", "isRequired"));
    }

    /**
     * @param resources {@code version/name} by ident
     * @param hasFunctions false for an API from before functions, whose roles have no letter for them
     */
    static ExportedRole ofProject(Fields row, Map<Long, String> resources, boolean hasFunctions) {
        Map<Kind, Set<String>> visibleOnly = new EnumMap<>(Kind.class);
        String letters = row.has("default_apivisibility")
                ? row.node().get("default_apivisibility").asText()
                : "";
        for (Kind kind : Kind.values()) {
            boolean exists = row.node().has("default_apivisibility") && (hasFunctions || kind != Kind.FUNCTION);
            if (exists && letters.indexOf(kind.name().charAt(0)) < 0) {
                visibleOnly.put(kind, visible(row, kind, resources));
            }
        }
        List<EntityPermission> permissions = row.members("TablePermissions").values().stream()
                .map(table -> new EntityPermission(
                        table.name(table.has("table_name") ? "table_name" : "entity_name"),
                        letters(table, "access_type"),
                        table.text("predicate") != null,
                        table.text("column_names") != null))
                .toList();
        Set<Permission> tables = letters(row, "default_permission");
        return new ExportedRole(
                row.source(),
                row.name("name"),
                row.prose("description"),
                tables,
                viewsReadable(row, "default_view_permission", tables),
                row.node().has("default_function_permission")
                        ? allFunctions(row, "default_function_permission", "FunctionPermissions")
                        : !hasFunctions,
                visibleOnly,
                permissions,
                globals(row, "PermissionData", "required"));
    }

    private static Set<String> visible(Fields role, Kind kind, Map<Long, String> resources) {
        Set<String> names = new TreeSet<>();
        for (Fields row : role.members("ApiVisibility").values()) {
            if (kind.name().equals(row.text("apitype"))) {
                String name =
                        kind == Kind.RESOURCE ? resources.get(row.number("resource_ident")) : row.text("object_name");
                if (name != null) {
                    names.add(Text.normalize(name));
                }
            }
        }
        return names;
    }

    private static boolean isRestricted(Fields filter) {
        return filter.flag("isRestricted", filter.has("restrictedTo"));
    }

    private static boolean hasColumnFilter(Fields row) {
        return row.node().path("columnFilter").isObject()
                ? isRestricted(row.object("columnFilter"))
                : !row.names("columnFilter").isEmpty();
    }

    private static boolean viewsReadable(Fields role, String field, Set<Permission> tables) {
        return (role.node().has(field) ? letters(role, field) : tables).contains(Permission.READ);
    }

    private static boolean allFunctions(Fields role, String defaultField, String exceptionsField) {
        String letters = role.node().path(defaultField).asText();
        boolean byDefault = !role.node().has(defaultField) || letters.equals("X") || letters.equals("A");
        return byDefault && role.node().path(exceptionsField).isEmpty();
    }

    private static List<Global> globals(Fields role, String field, String requiredField) {
        return role.members(field).entrySet().stream()
                .map(global -> new Global(
                        global.getValue().has("name") ? global.getValue().name("name") : global.getKey(),
                        global.getValue().flag(requiredField, true)))
                .toList();
    }

    private static Set<Permission> letters(Fields fields, String field) {
        Set<Permission> permissions = EnumSet.noneOf(Permission.class);
        String letters = fields.text(field);
        if (letters == null || letters.strip().equals("N")) {
            return permissions;
        }
        if (!letters.strip().matches("[ARIUD]+")) {
            throw fields.wrong(field, "must be A, N, or some of the letters R, I, U and D");
        }
        for (Permission permission : Permission.values()) {
            if (letters.contains("A") || letters.indexOf(permission.name().charAt(0)) >= 0) {
                permissions.add(permission);
            }
        }
        return permissions;
    }

    private static Set<Permission> levels(Fields row) {
        Set<Permission> permissions = EnumSet.noneOf(Permission.class);
        for (String level : row.names("accessLevels")) {
            switch (level.toUpperCase(Locale.ROOT)) {
                case "ALL" -> permissions.addAll(EnumSet.allOf(Permission.class));
                case "READ", "INSERT", "UPDATE", "DELETE" ->
                    permissions.add(Permission.valueOf(level.toUpperCase(Locale.ROOT)));
                case "NONE" -> {}
                default -> throw row.wrong("accessLevels", "must hold only ALL, READ, INSERT, UPDATE or DELETE");
            }
        }
        return permissions;
    }
}
