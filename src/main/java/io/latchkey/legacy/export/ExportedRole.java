package io.latchkey.legacy.export;

import io.latchkey.grant.Permission;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A role in the vendor's terms: permissions on the data, and apart from them, which endpoints can be seen.
 *
 * @param tableDefault applies to a table that no {@link EntityPermission} names
 * @param allFunctions whether every function may be executed
 * @param visibleOnly the names that can be seen, for each kind of endpoint that is restricted. A resource is named
 *     {@code version/name} where the export tells its version.
 */
public record ExportedRole(
        String source,
        String name,
        @Nullable String description,
        Set<Permission> tableDefault,
        boolean viewsReadable,
        boolean allFunctions,
        Map<Kind, Set<String>> visibleOnly,
        List<EntityPermission> entityPermissions,
        List<Global> globals) {

    /** The same role in an API that has no endpoint of these kinds, where restricting them takes nothing away. */
    public ExportedRole withoutRestrictionsOn(Set<Kind> absent) {
        Map<Kind, Set<String>> remaining = new EnumMap<>(Kind.class);
        remaining.putAll(visibleOnly);
        remaining.keySet().removeAll(absent);
        return new ExportedRole(
                source,
                name,
                description,
                tableDefault,
                absent.contains(Kind.VIEW) ? tableDefault.contains(Permission.READ) : viewsReadable,
                allFunctions || absent.contains(Kind.FUNCTION),
                remaining,
                entityPermissions,
                globals);
    }

    /** The vendor's sixth kind, the meta table, starts with {@code @}: Latchkey never passes those on. */
    public enum Kind {
        TABLE,
        VIEW,
        RESOURCE,
        PROCEDURE,
        FUNCTION
    }

    public record EntityPermission(String entity, Set<Permission> levels, boolean rowFilter, boolean columnFilter) {
        public boolean isFiltered() {
            return rowFilter || columnFilter;
        }
    }

    /** A query or script run for each request. When a required one yields nothing, the vendor refuses the request. */
    public record Global(String name, boolean required) {}
}
