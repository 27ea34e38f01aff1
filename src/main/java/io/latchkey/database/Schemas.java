package io.latchkey.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;

/** Finds the schema that holds Latchkey's tables, or will hold them. */
final class Schemas {
    // Tables that exist come first, so that a new default search_path does not start an empty installation.
    // Beyond the current schema they must be this user's own: another user's are another installation.
    private static final String BY_DEFAULT = """
            select coalesce(
                (select nspname
                 from unnest(current_schemas(false) || 'public'::name) with ordinality as path (nspname, place)
                     join pg_namespace using (nspname)
                     join pg_class on relnamespace = pg_namespace.oid and relname = 'change_feed'
                 where nspname = current_schema() or pg_get_userbyid(relowner) = current_user
                 order by place limit 1),
                nullif(current_schema(), 'pg_catalog'),
                'public')""";

    private static final String HOLDS_ONLY_OTHERS = """
            select coalesce(not bool_or(relname = 'change_feed') and bool_or(relname not like 'flyway%'), false)
            from pg_class join pg_namespace on pg_namespace.oid = relnamespace where nspname = ?""";

    private Schemas() {}

    static String find(Connection connection, Properties driver) throws SQLException {
        boolean inUrl = driver.getProperty("currentSchema") != null
                || driver.getProperty("options", "").contains("search_path");
        return Sql.list(
                        connection,
                        inUrl ? "select current_schema()" : BY_DEFAULT,
                        row -> Optional.ofNullable(row.getString(1)))
                .get(0)
                .orElseThrow(() -> new SQLException(
                        "The schema that the URL names does not exist, or this user may not use it", "3F000"));
    }

    /** Whether the schema has tables, and they are not Latchkey's. */
    static boolean holdsOnlyOthers(Connection connection, String schema) throws SQLException {
        return Sql.list(connection, HOLDS_ONLY_OTHERS, row -> row.getBoolean(1), schema)
                .get(0);
    }
}
