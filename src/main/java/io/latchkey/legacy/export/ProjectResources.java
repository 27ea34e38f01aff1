package io.latchkey.legacy.export;

import static java.util.stream.Collectors.groupingBy;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The resources of a project array: one flat list a version, in which each sub-resource points to its root. */
final class ProjectResources {
    private static final Long TABLE_BASED = 1L;
    private static final long NO_ROOT = -1;

    private ProjectResources() {}

    /** Returns {@code version/name} by ident, which is how roles refer to them. */
    static Map<Long, String> read(List<Fields> versions, Findings found) {
        Map<Long, String> names = new HashMap<>();
        for (Fields versionRow : versions) {
            String version = versionRow.name("name");
            Collection<Fields> rows = versionRow.members("Resources").values();
            Map<Long, List<Fields>> parts = rows.stream()
                    .filter(row -> row.has("container_ident"))
                    .collect(groupingBy(row -> Objects.requireNonNullElse(row.number("root_ident"), NO_ROOT)));
            for (Fields row : rows) {
                if (!row.has("container_ident")) {
                    String name = row.name("name");
                    Long ident = row.number("ident");
                    Set<String> entities = new HashSet<>();
                    // A sub-resource without a root could belong to any of them.
                    boolean known = addEntity(row, entities) && !parts.containsKey(NO_ROOT);
                    for (Fields part : parts.getOrDefault(ident, List.of())) {
                        known &= addEntity(part, entities);
                    }
                    found.resources.add(new Export.Resource(version, name, entities, !known));
                    found.skipped.add(Remark.notSecurity("resource", version + "/" + name));
                    if (ident != null) {
                        names.put(ident, version + "/" + name);
                    }
                }
            }
        }
        return names;
    }

    private static boolean addEntity(Fields row, Set<String> entities) {
        String prefix = row.text("prefix");
        String table = row.text("table_name");
        if (!TABLE_BASED.equals(row.number("resource_type_ident"))
                || row.has("linked_ident")
                || prefix == null
                || table == null) {
            return false;
        }
        entities.add(prefix + ":" + table);
        return true;
    }
}
