package io.latchkey.database;

import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Proves that a server is still the primary, by a commit that its synchronous standby acknowledges. A standby that has
 * been promoted acknowledges nothing. See docs/revocation.md.
 */
@Singleton
class PrimaryProof {
    private static final String HAS_STANDBY =
            "current_setting('synchronous_standby_names') <> '' and current_setting('max_wal_senders') <> '0'";

    // A commit waits for the standby only if its transaction wrote to the WAL; the message does that without a table.
    // The lock is held while the commit waits, so an abandoned proof is not joined by a second one.
    // The setting is read again at the end, because clearing it releases waiting commits without a warning.
    private static final String PROVE = """
            select case when not (%1$s) then 'no standby'
                        when not pg_try_advisory_xact_lock(?) then 'still waiting'
                        when pg_logical_emit_message(true, 'latchkey', '') is not null then 'written' end;
            commit;
            select %1$s""".formatted(HAS_STANDBY);

    private static final int PATIENCE_SECONDS = 1;

    private final long lockKey = UUID.randomUUID().getLeastSignificantBits();
    private final DirectConnections connections;
    private final boolean required;

    PrimaryProof(
            DirectConnections connections,
            @ConfigProperty(name = "latchkey.confirm-primary", defaultValue = "false") boolean required) {
        this.connections = connections;
        this.required = required;
    }

    boolean isRequired() {
        return required;
    }

    /** Returns the server that was the primary at some moment after this call began. Needs auto-commit mode. */
    String prove(Connection connection) throws SQLException {
        try (PreparedStatement statement = TransactionStart.prepare(connection, connections.schema(), PROVE)) {
            statement.setLong(3, lockKey);
            // No time-out of the server ends the wait for a standby; the driver's cancel request does.
            statement.setQueryTimeout(PATIENCE_SECONDS);
            String server = TransactionStart.execute(statement);
            ResultSet before = TransactionStart.nextRows(statement);
            boolean written = before.next() && before.getString(1).equals("written");
            ResultSet after = TransactionStart.nextRows(statement);
            if (!(after.next() && after.getBoolean(1))) {
                throw failure("the database has no synchronous standby. Set its synchronous_standby_names, or unset"
                        + " LATCHKEY_CONFIRM_PRIMARY");
            }
            // A commit whose wait was cancelled succeeds, with a warning.
            if (!written || statement.getWarnings() != null) {
                throw failure("no synchronous standby acknowledged a commit");
            }
            return server;
        } catch (SQLException e) {
            connections.preferNextHost();
            throw e;
        }
    }

    private static SQLException failure(String cause) {
        return new SQLException("Cannot confirm the primary: " + cause, "57P03");
    }
}
