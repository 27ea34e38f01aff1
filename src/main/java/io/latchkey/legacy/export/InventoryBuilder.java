package io.latchkey.legacy.export;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.legacy.export.Inventory.ApiFunction;
import io.latchkey.wire.Text;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Gathers an {@link Inventory} from the parts of an export that are not imported. It refuses nothing: what it cannot
 * read stays unknown, and roles then get less.
 */
final class InventoryBuilder {
    /** The bulk of a data source's cached schema. */
    static final Set<String> UNNEEDED = Set.of("columns", "keys", "foreignKeys", "args", "sqlStrategy", "sequences");

    private final Set<String> tables = new TreeSet<>();
    private final Set<String> views = new TreeSet<>();
    private final Set<String> procedures = new TreeSet<>();
    private final Set<String> keyed = new TreeSet<>();
    private final Set<String> tablesOrViews = new TreeSet<>();
    private final Map<String, ApiFunction> functions = new TreeMap<>();
    private final Set<String> dataSources = new HashSet<>();
    private final Set<String> readDataSources = new HashSet<>();
    private final Set<String> cachedDataSources = new HashSet<>();
    private final Set<Kind> fullyListed = EnumSet.noneOf(Kind.class);

    /** The export holds every endpoint of this kind, so if it names none, there are none. */
    void listsAll(Kind kind) {
        fullyListed.add(kind);
    }

    /** Until {@link #addFunction} describes it, nothing is known of the function but that it exists. */
    void expectFunction(String id) {
        functions.putIfAbsent(id, new ApiFunction(id, true, Set.of(), false));
    }

    void addFunction(String id, JsonNode file) {
        String type = file.path("functionType").asText();
        Set<String> targets = names(file.path("appliesTo").valueStream().map(JsonNode::asText));
        boolean understood = type.equals(targets.isEmpty() ? "apiLevel" : "rowLevel");
        addFunction(id, file.path("name"), file.path("isActive"), targets, understood);
    }

    void addProjectFunction(String id, JsonNode row) {
        Set<String> targets =
                names(Stream.of(row.path("resource_names").asText("").split("[,\\r\\n]", -1)));
        addFunction(id, row.path("name"), row.path("is_active"), targets, row.has("resource_names"));
    }

    void expectDataSource(String id) {
        dataSources.add(id);
    }

    void addDataSource(String id, JsonNode file) {
        if (!file.path("prefix").isTextual()) {
            return;
        }
        String prefix = file.path("prefix").textValue() + ":";
        JsonNode cache = file.path("schemaCache").path("metaHolder");
        addSchema(tables, prefix, file.path("tableInfos"), cache.path("tables"));
        addSchema(views, prefix, file.path("viewInfos"), cache.path("views"));
        addSchema(procedures, prefix, file.path("procedureInfos"), cache.path("procedures"));
        readDataSources.add(id);
        if (Stream.of("tables", "views", "procedures")
                .allMatch(kind -> cache.path(kind).isArray())) {
            cachedDataSources.add(id);
        }
    }

    /** Rules and relationships need a key. A view has one only if its data source says so, and then it is known as a view. */
    void addKeyedEntity(String entity) {
        keyed.addAll(names(Stream.of(entity)));
    }

    Inventory build(List<ExportedRole> roles, List<Export.Resource> resources) {
        Set<Kind> named = EnumSet.noneOf(Kind.class);
        for (ExportedRole role : roles) {
            role.entityPermissions().forEach(permission -> tablesOrViews.add(permission.entity()));
            tables.addAll(role.visibleOnly().getOrDefault(Kind.TABLE, Set.of()));
            views.addAll(role.visibleOnly().getOrDefault(Kind.VIEW, Set.of()));
            procedures.addAll(role.visibleOnly().getOrDefault(Kind.PROCEDURE, Set.of()));
            role.visibleOnly().forEach((kind, listed) -> noteIfAny(named, kind, listed));
        }
        resources.forEach(resource -> tablesOrViews.addAll(resource.entities()));
        functions.values().forEach(function -> tablesOrViews.addAll(function.appliesTo()));
        (readDataSources.containsAll(dataSources) ? tables : tablesOrViews).addAll(keyed);
        tables.removeAll(views);
        tablesOrViews.removeIf(entity -> tables.contains(entity) || views.contains(entity));
        // Without its prefix, a name could be that of another kind of endpoint.
        List.of(tables, views, tablesOrViews).forEach(names -> names.removeIf(name -> !name.contains(":")));

        noteIfAny(named, Kind.TABLE, tables);
        noteIfAny(named, Kind.TABLE, tablesOrViews);
        noteIfAny(named, Kind.VIEW, views);
        noteIfAny(named, Kind.VIEW, tablesOrViews);
        noteIfAny(named, Kind.PROCEDURE, procedures);
        noteIfAny(named, Kind.RESOURCE, resources);
        noteIfAny(named, Kind.FUNCTION, functions.values());
        Set<Kind> absent = EnumSet.noneOf(Kind.class);
        absent.addAll(fullyListed);
        if (!dataSources.isEmpty() && cachedDataSources.containsAll(dataSources)) {
            absent.addAll(List.of(Kind.TABLE, Kind.VIEW, Kind.PROCEDURE));
        }
        absent.removeAll(named);
        return new Inventory(tables, views, tablesOrViews, procedures, List.copyOf(functions.values()), absent);
    }

    private void addFunction(String id, JsonNode name, JsonNode active, Set<String> targets, boolean understood) {
        functions.put(
                id,
                new ApiFunction(
                        Text.normalize(name.asText(id)),
                        active.asBoolean(true),
                        targets,
                        understood && name.isTextual()));
    }

    private static void addSchema(Set<String> into, String prefix, JsonNode described, JsonNode cached) {
        described.fieldNames().forEachRemaining(name -> into.add(Text.normalize(prefix + name)));
        cached.forEach(
                entry -> into.add(Text.normalize(prefix + entry.path("entity").asText())));
    }

    private static void noteIfAny(Set<Kind> named, Kind kind, Collection<?> endpoints) {
        if (!endpoints.isEmpty()) {
            named.add(kind);
        }
    }

    private static Set<String> names(Stream<String> texts) {
        return new TreeSet<>(texts.map(Text::trim)
                .filter(name -> !name.isEmpty())
                .map(Text::normalize)
                .toList());
    }
}
