package io.latchkey.legacy.export;

import java.util.List;
import java.util.Set;

/**
 * The endpoints that an export names anywhere, beside its resources. An API can have more than these, because an export
 * need not list its database's tables. Tables, views and procedures are named {@code prefix:name}.
 *
 * @param tablesOrViews those of which the export does not say which they are
 * @param absent the kinds of endpoint of which the API has none at all
 */
public record Inventory(
        Set<String> tables,
        Set<String> views,
        Set<String> tablesOrViews,
        Set<String> procedures,
        List<ApiFunction> functions,
        Set<ExportedRole.Kind> absent) {

    /**
     * A function of the API.
     *
     * @param appliesTo the tables and resources on whose rows it is called, as {@code table/key/name}; empty for one that
     *     is called by its name alone
     * @param understood false if the export does not say how it is called, so that it could be below any row
     */
    public record ApiFunction(String name, boolean active, Set<String> appliesTo, boolean understood) {}
}
