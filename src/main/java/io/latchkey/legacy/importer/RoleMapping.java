package io.latchkey.legacy.importer;

import static java.util.stream.Collectors.groupingBy;

import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.problem.ProblemException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Turns a vendor's role into grants that allow only what the vendor certainly allowed.
 *
 * <p>The vendor allowed a request if the endpoint was visible and every table behind it permitted the action. Grants
 * know paths alone and cannot deny, and an export does not list the tables. So {@code **} gets what holds for every
 * endpoint there could be, and each endpoint that the export names gets what holds for it.
 */
final class RoleMapping {
    private static final Set<Permission> CALL = Set.of(Permission.READ, Permission.INSERT);

    private final ExportedRole role;
    private final DataPermissions data;
    private final Map<String, Set<Permission>> endpoints = new TreeMap<>();

    private RoleMapping(ExportedRole role) {
        this.role = role;
        this.data = new DataPermissions(role);
    }

    static boolean isDocumentation(ExportedRole role) {
        return role.name().strip().equalsIgnoreCase("API Documentation");
    }

    static List<Grant> grants(ExportedRole role, List<Export.Resource> resources) {
        if (isDocumentation(role) || role.globals().stream().anyMatch(ExportedRole.Global::required)) {
            return List.of();
        }
        var mapping = new RoleMapping(role);
        mapping.addEntities(resources);
        resources.stream().collect(groupingBy(Export.Resource::name)).forEach(mapping::addResource);
        mapping.addListedCode(resources);
        return mapping.toGrants();
    }

    private void addEntities(List<Export.Resource> resources) {
        Set<String> entities = new TreeSet<>(listed(Kind.TABLE));
        entities.addAll(listed(Kind.VIEW));
        if (!isRestricted(Kind.TABLE) && !isRestricted(Kind.VIEW)) {
            role.entityPermissions().forEach(permission -> entities.add(permission.entity()));
            resources.forEach(resource -> entities.addAll(resource.entities()));
        }
        for (String entity : entities) {
            if (listed(Kind.VIEW).contains(entity)) {
                add(entity, data.onView(entity));
            } else {
                add(entity, listed(Kind.TABLE).contains(entity) ? data.onTable(entity) : data.onTableOrView(entity));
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
    }

    /** Code that the role lists by name could touch any table. */
    private void addListedCode(List<Export.Resource> resources) {
        Set<String> undefined = new TreeSet<>(listed(Kind.RESOURCE));
        resources.forEach(resource -> undefined.remove(resource.name()));
        undefined.forEach(name -> add(name, data.onEverything()));

        Set<Permission> call = data.onEverything();
        call.retainAll(CALL);
        listed(Kind.PROCEDURE).forEach(name -> add(name, call));
        if (role.allFunctions()) {
            listed(Kind.FUNCTION).forEach(name -> add(name, call));
        }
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
                // The collection and its rows. Deeper paths call functions, which have permissions of their own.
                grants.add(new Grant(endpoint, List.copyOf(allowed)));
                grants.add(new Grant(endpoint + "/*", List.copyOf(allowed)));
            }
        });
        return grants;
    }

    private boolean isRestricted(Kind kind) {
        return role.visibleOnly().containsKey(kind);
    }

    private Set<String> listed(Kind kind) {
        return role.visibleOnly().getOrDefault(kind, Set.of());
    }

    /** A table named {@code **} must not become a pattern. */
    private static boolean isOneLiteralSegment(String name) {
        if (name.isEmpty() || name.contains("*") || name.contains("/")) {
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
