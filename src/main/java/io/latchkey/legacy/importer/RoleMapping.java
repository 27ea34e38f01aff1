package io.latchkey.legacy.importer;

import static java.util.stream.Collectors.groupingBy;

import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.legacy.export.Inventory;
import io.latchkey.legacy.export.Inventory.ApiFunction;
import io.latchkey.problem.ProblemException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Turns a vendor's role into grants that allow only what the vendor certainly allowed.
 *
 * <p>The vendor allowed a request if the endpoint was visible and every table behind it permitted the action. Grants
 * know paths alone and cannot deny, and an export need not list the tables. So {@code **} gets what holds for every
 * endpoint there could be, and each endpoint that the export names gets what holds for it.
 */
final class RoleMapping {
    /** Two such names still fit in one pattern. */
    private static final int MAX_SEGMENT = 500;

    private final ExportedRole role;
    private final Inventory inventory;
    private final DataPermissions data;
    private final FunctionAccess functions;
    private final Map<String, Set<Permission>> endpoints = new TreeMap<>();
    private final Set<String> readableBelow = new HashSet<>();

    private RoleMapping(ExportedRole role, Inventory inventory) {
        this.role = role;
        this.inventory = inventory;
        this.data = new DataPermissions(role);
        this.functions = new FunctionAccess(role, inventory);
    }

    static boolean isDocumentation(ExportedRole role) {
        return role.name().strip().equalsIgnoreCase("API Documentation");
    }

    static List<Grant> grants(ExportedRole role, List<Export.Resource> resources, Inventory inventory) {
        if (isDocumentation(role) || role.globals().stream().anyMatch(ExportedRole.Global::required)) {
            return List.of();
        }
        var mapping = new RoleMapping(role.withoutRestrictionsOn(inventory.absent()), inventory);
        mapping.addEntities();
        resources.stream().collect(groupingBy(Export.Resource::name)).forEach(mapping::addResource);
        mapping.addCode(resources);
        return mapping.toGrants();
    }

    private void addEntities() {
        Set<String> entities = new TreeSet<>(visible(Kind.TABLE, inventory.tables()));
        entities.addAll(visible(Kind.VIEW, inventory.views()));
        if (!isRestricted(Kind.TABLE) && !isRestricted(Kind.VIEW)) {
            role.entityPermissions().forEach(permission -> entities.add(permission.entity()));
            entities.addAll(inventory.tablesOrViews());
        }
        for (String entity : entities) {
            if (listed(Kind.VIEW).contains(entity) || inventory.views().contains(entity)) {
                add(entity, data.onView(entity));
            } else if (listed(Kind.TABLE).contains(entity) || inventory.tables().contains(entity)) {
                add(entity, data.onTable(entity));
            } else {
                add(entity, data.onTableOrView(entity));
            }
        }
    }

    /** Grants hold for all versions of an API, so each version's resource of this name must allow it. */
    private void addResource(String name, List<Export.Resource> versions) {
        Set<Permission> allowed = EnumSet.allOf(Permission.class);
        for (Export.Resource resource : versions) {
            boolean visible = !isRestricted(Kind.RESOURCE)
                    || listed(Kind.RESOURCE).contains(resource.version() + "/" + name)
                    || (versions.size() == 1 && listed(Kind.RESOURCE).contains(name));
            if (!visible) {
                allowed.clear();
            }
            if (resource.scripted() || resource.entities().isEmpty()) {
                allowed.retainAll(data.onEverything());
            }
            resource.entities().forEach(entity -> allowed.retainAll(data.onTableOrView(entity)));
        }
        add(name, allowed);
        if (versions.stream().noneMatch(functions::isForbiddenBelow)) {
            readableBelow.add(name);
        }
    }

    /** Code could touch any table. So could a resource that the role lists and the export lacks. */
    private void addCode(List<Export.Resource> resources) {
        Set<String> undefined = new TreeSet<>(listed(Kind.RESOURCE));
        resources.forEach(resource -> undefined.remove(resource.name()));
        undefined.forEach(name -> add(name, data.onEverything()));
        visible(Kind.PROCEDURE, inventory.procedures()).forEach(name -> add(name, functions.onCode()));

        Set<String> byName = new TreeSet<>(listed(Kind.FUNCTION));
        for (ApiFunction function : inventory.functions()) {
            if (!function.active() || !function.appliesTo().isEmpty()) {
                byName.remove(function.name());
            } else if (function.understood()) {
                byName.add(function.name());
            }
        }
        byName.forEach(name -> add(name, functions.onFunction(name)));
    }

    private void add(String endpoint, Set<Permission> allowed) {
        if (isOneLiteralSegment(endpoint)) {
            endpoints
                    .computeIfAbsent(endpoint, name -> EnumSet.allOf(Permission.class))
                    .retainAll(allowed);
        }
    }

    private List<Grant> toGrants() {
        List<Grant> grants = new ArrayList<>();
        Set<Permission> everywhere =
                role.visibleOnly().isEmpty() && role.allFunctions() ? data.onEverything() : Set.of();
        if (!everywhere.isEmpty()) {
            grants.add(new Grant("**", List.copyOf(everywhere)));
        }
        endpoints.forEach((endpoint, allowed) -> {
            if (!everywhere.containsAll(allowed)) {
                // The collection and its rows. Deeper paths lead to other tables, and call functions.
                grants.add(new Grant(endpoint, List.copyOf(allowed)));
                grants.add(new Grant(endpoint + "/*", List.copyOf(allowed)));
            }
        });
        if (!everywhere.contains(Permission.READ)) {
            // Below a resource are its sub-resources, whose tables its own permissions already count.
            readableBelow.stream()
                    .filter(this::isReadable)
                    .sorted()
                    .forEach(resource -> grants.add(new Grant(resource + "/**", List.of(Permission.READ))));
        }
        if (!everywhere.containsAll(functions.onCode())) {
            inventory.functions().forEach(function -> grants.addAll(onRows(function)));
        }
        return grants;
    }

    private List<Grant> onRows(ApiFunction function) {
        if (!function.active() || !functions.mayExecute(function.name()) || !isOneLiteralSegment(function.name())) {
            return List.of();
        }
        List<Permission> call = functions.onCode().stream().sorted().toList();
        return function.appliesTo().stream()
                .filter(this::isReadable)
                .map(target -> new Grant(target + "/*/" + function.name(), call))
                .toList();
    }

    private boolean isReadable(String endpoint) {
        return endpoints.getOrDefault(endpoint, Set.of()).contains(Permission.READ);
    }

    private Set<String> visible(Kind kind, Set<String> all) {
        return role.visibleOnly().getOrDefault(kind, all);
    }

    private boolean isRestricted(Kind kind) {
        return role.visibleOnly().containsKey(kind);
    }

    private Set<String> listed(Kind kind) {
        return role.visibleOnly().getOrDefault(kind, Set.of());
    }

    /** A table named {@code **} must not become a pattern. */
    private static boolean isOneLiteralSegment(String name) {
        if (name.isEmpty() || name.length() > MAX_SEGMENT || name.contains("*") || name.contains("/")) {
            return false;
        }
        try {
            Grant.checkPattern("resource", name + "/*");
            return true;
        } catch (ProblemException e) {
            return false;
        }
    }
}
