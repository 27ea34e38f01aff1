package io.latchkey.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * The first statements of every transaction. They fail on a standby, and override each default of the server, database
 * or role that could change a result. They are repeated because a pooler may run each transaction in another session.
 */
final class TransactionStart {
    /** Tells one run of one server from any other. */
    static final String SERVER = "extract(epoch from pg_postmaster_start_time())::text";

    /** Takes the first two parameters of a statement. */
    private static final String SQL = """
            set transaction isolation level read committed, read write;
            select %s,
                set_config('search_path', quote_ident(?), true),
                set_config('statement_timeout', ?, true),
                set_config('lock_timeout', '0', true),
                set_config('idle_in_transaction_session_timeout', '0', true),
                set_config('synchronous_commit', 'on', true),
                set_config('client_min_messages', 'warning', true),
                set_config('exit_on_error', 'off', true),
                set_config('TimeZone', 'UTC', true),
                set_config('DateStyle', 'ISO, MDY', true),
                set_config('IntervalStyle', 'postgres', true),
                set_config('extra_float_digits', '1', true),
                set_config('bytea_output', 'hex', true),
                set_config('standard_conforming_strings', 'on', true),
                set_config('array_nulls', 'on', true),
                set_config('transform_null_equals', 'off', true),
                case when current_setting('transaction_timeout', true) <> '0'
                    then set_config('transaction_timeout', '0', true) end,
                case when current_setting('session_replication_role') = 'replica'
                    then set_config('session_replication_role', 'origin', true) end""".formatted(SERVER);

    /** PostgreSQL's answer to "read write" on a standby. */
    private static final String NOT_SUPPORTED = "0A000";

    private static final int MARGIN_MILLIS = 500;

    private TransactionStart() {}

    /** Starts a transaction and returns the {@link #SERVER} that runs it. In auto-commit mode, end it by SQL. */
    static String begin(Connection connection, String schema) throws SQLException {
        try (PreparedStatement statement = prepare(connection, schema, "")) {
            return execute(statement);
        }
    }

    /** Lets more statements travel in the same round trip. Their parameters are numbered from 3. */
    static PreparedStatement prepare(Connection connection, String schema, String more) throws SQLException {
        PreparedStatement statement =
                connection.prepareStatement((connection.getAutoCommit() ? "begin; " : "") + SQL + "; " + more);
        statement.setString(1, schema);
        // The server must give up before the driver does. It does not notice that a client has left while it waits
        // for a lock, so each new try would take one more connection.
        int silence = connection.getNetworkTimeout();
        statement.setString(2, Integer.toString(Math.max(silence / 2, silence - MARGIN_MILLIS)));
        return statement;
    }

    /** Runs what {@link #prepare} made, and returns the {@link #SERVER}. {@link #nextRows} reads on from there. */
    static String execute(PreparedStatement statement) throws SQLException {
        try {
            statement.execute();
        } catch (SQLException e) {
            throw NOT_SUPPORTED.equals(e.getSQLState()) ? standby(e) : e;
        }
        ResultSet row = nextRows(statement);
        row.next();
        return row.getString(1);
    }

    /** Moves to the next result that has rows. */
    static ResultSet nextRows(Statement statement) throws SQLException {
        while (!statement.getMoreResults()) {
            if (statement.getUpdateCount() == -1) {
                throw new IllegalStateException("The statement has no further rows");
            }
        }
        return statement.getResultSet();
    }

    /** Ends a transaction that was begun in auto-commit mode. */
    static void commit(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("commit");
        }
    }

    static SQLException standby(@Nullable SQLException cause) {
        return new SQLException("The database is a standby, which may lag; connect to the primary", "57P03", cause);
    }
}
