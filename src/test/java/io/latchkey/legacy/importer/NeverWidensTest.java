package io.latchkey.legacy.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.grant.GrantTree;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.EntityPermission;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.legacy.export.Inventory;
import io.latchkey.legacy.export.Inventory.ApiFunction;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Random roles, against a model of the vendor's server that knows the whole schema, as an export does not. */
class NeverWidensTest {
    private static final List<String> ENTITIES = List.of("db:a", "db:b", "db:ruled", "db:unnamed", "db:view");

    private record Endpoint(Kind kind, String id, String path, List<String> entities) {}

    private static final List<Endpoint> ENDPOINTS = List.of(
            new Endpoint(Kind.TABLE, "db:a", "db:a", List.of("db:a")),
            new Endpoint(Kind.TABLE, "db:a", "a", List.of("db:a")),
            new Endpoint(Kind.TABLE, "db:b", "db:b", List.of("db:b")),
            new Endpoint(Kind.TABLE, "db:unnamed", "db:unnamed", List.of("db:unnamed")),
            new Endpoint(Kind.VIEW, "db:view", "db:view", List.of("db:view")),
            new Endpoint(Kind.RESOURCE, "v1/Both", "Both", List.of("db:a")),
            new Endpoint(Kind.RESOURCE, "v2/Both", "Both", List.of("db:b")),
            new Endpoint(Kind.RESOURCE, "v1/Join", "Join", List.of("db:a", "db:view")),
            new Endpoint(Kind.RESOURCE, "v1/Script", "Script", ENTITIES),
            new Endpoint(Kind.RESOURCE, "v1/Join", "Join/1/view", List.of("db:a", "db:view")),
            new Endpoint(Kind.RESOURCE, "v1/Plain", "Plain/1/children", List.of("db:ruled")),
            new Endpoint(Kind.TABLE, "db:ruled", "db:ruled", List.of("db:ruled")),
            new Endpoint(Kind.TABLE, "db:b", "db:a/1/b_list", List.of("db:a", "db:b")),
            new Endpoint(Kind.PROCEDURE, "db:proc", "db:proc", ENTITIES),
            new Endpoint(Kind.FUNCTION, "calc", "calc", ENTITIES),
            new Endpoint(Kind.FUNCTION, "raise", "db:a/1/raise", ENTITIES),
            new Endpoint(Kind.FUNCTION, "ship", "Join/1/ship", ENTITIES));

    private static final List<Export.Resource> EXPORTED = List.of(
            new Export.Resource("v1", "Both", Set.of("db:a"), false),
            new Export.Resource("v2", "Both", Set.of("db:b"), false),
            new Export.Resource("v1", "Join", Set.of("db:a", "db:view"), false),
            new Export.Resource("v1", "Plain", Set.of("db:ruled"), false),
            new Export.Resource("v1", "Script", Set.of(), true));

    private static final List<ApiFunction> FUNCTIONS = List.of(
            new ApiFunction("calc", true, Set.of(), true),
            new ApiFunction("raise", true, Set.of("db:a"), true),
            new ApiFunction("ship", true, Set.of("Join"), true));

    /** What the export tells of the API's functions. */
    enum Functions {
        DESCRIBED,
        UNREADABLE,
        NONE_EXIST
    }

    @Property(seed = "84", tries = 3000)
    void whatIsGrantedWasAllowedAndWhatIsLostIsReported(
            @ForAll("roles") ExportedRole role, @ForAll Functions functions, @ForAll boolean viewIsKnown) {
        Inventory inventory = inventory(functions, viewIsKnown);
        var grants = new GrantTree(RoleMapping.grants(role, EXPORTED, inventory));
        List<String> review = RoleReview.reasons(role, inventory);

        boolean grantsSomething = false;
        for (Endpoint endpoint : ENDPOINTS) {
            if (inventory.absent().contains(endpoint.kind())) {
                continue;
            }
            for (Permission permission : Permission.values()) {
                boolean granted = grants.allows(permission, ResourcePath.parse(endpoint.path()), Reach.SELF);
                boolean allowed = vendorAllows(role, endpoint, permission);
                grantsSomething |= granted;
                assertThat(granted && !allowed)
                        .as("%s widened on %s", permission, endpoint)
                        .isFalse();
                if (allowed && !granted && (endpoint.kind() != Kind.VIEW || permission == Permission.READ)) {
                    assertThat(review).as("%s lost on %s", permission, endpoint).isNotEmpty();
                }
            }
        }
        Statistics.collect(grantsSomething);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 40));
    }

    private static Inventory inventory(Functions functions, boolean viewIsKnown) {
        List<ApiFunction> named = switch (functions) {
            case DESCRIBED -> FUNCTIONS;
            case UNREADABLE ->
                FUNCTIONS.stream()
                        .map(function -> new ApiFunction(function.name(), true, Set.of(), false))
                        .toList();
            case NONE_EXIST -> List.of();
        };
        return new Inventory(
                Set.of("db:ruled"),
                viewIsKnown ? Set.of("db:view") : Set.of(),
                viewIsKnown ? Set.of("db:a", "db:b") : Set.of("db:a", "db:b", "db:view"),
                Set.of("db:proc"),
                named,
                named.isEmpty() ? Set.of(Kind.FUNCTION) : Set.of());
    }

    private static boolean vendorAllows(ExportedRole role, Endpoint endpoint, Permission permission) {
        Set<String> visible = role.visibleOnly().get(endpoint.kind());
        // For a role without table permissions, the permission to execute is all that a call by name needs.
        boolean bareCall = endpoint.path().equals("calc")
                && FunctionAccess.CALL.contains(permission)
                && role.tableDefault().isEmpty()
                && role.entityPermissions().isEmpty();
        return (visible == null || visible.contains(endpoint.id()))
                && (endpoint.kind() != Kind.FUNCTION || role.allFunctions())
                && (bareCall
                        || endpoint.entities().stream().allMatch(entity -> onWholeEntity(role, entity, permission)));
    }

    private static boolean onWholeEntity(ExportedRole role, String entity, Permission permission) {
        boolean view = entity.equals("db:view");
        if (view && permission != Permission.READ) {
            return true; // Nothing can be written to a view, so no permission guards it.
        }
        List<EntityPermission> named = role.entityPermissions().stream()
                .filter(row -> row.entity().equals(entity))
                .toList();
        if (named.isEmpty()) {
            return view ? role.viewsReadable() : role.tableDefault().contains(permission);
        }
        return named.stream().anyMatch(row -> !row.isFiltered() && row.levels().contains(permission));
    }

    @Provide
    Arbitrary<ExportedRole> roles() {
        Arbitrary<Set<Permission>> levels = Arbitraries.subsetOf(Permission.values());
        Arbitrary<Boolean> seldom = Arbitraries.of(0, 1, 2, 3, 4).map(n -> n == 4);
        Arbitrary<EntityPermission> exception = Combinators.combine(
                        Arbitraries.of("db:a", "db:b", "db:view"), levels, seldom, seldom)
                .as(EntityPermission::new);
        Arbitrary<Map<Kind, Set<String>>> visibility = Combinators.combine(
                        Arbitraries.of(Kind.class).list().ofMaxSize(2), Arbitraries.subsetOf(ENDPOINTS))
                .as(NeverWidensTest::visibleOnly);
        return Combinators.combine(
                        levels, seldom, seldom, visibility, exception.list().ofMaxSize(3))
                .as((tables, noViews, noFunctions, visible, exceptions) -> new ExportedRole(
                        "role.json", "Tested", null, tables, !noViews, !noFunctions, visible, exceptions, List.of()));
    }

    private static Map<Kind, Set<String>> visibleOnly(List<Kind> restricted, Set<Endpoint> listed) {
        Map<Kind, Set<String>> visible = new EnumMap<>(Kind.class);
        for (Kind kind : restricted) {
            visible.put(
                    kind,
                    Set.copyOf(listed.stream()
                            .filter(endpoint -> endpoint.kind() == kind)
                            .map(Endpoint::id)
                            .toList()));
        }
        return visible;
    }
}
