package io.latchkey.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection outside the pool for one thread, so that a busy pool cannot hold up checks. It opens on demand. */
final class OwnConnection implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(OwnConnection.class);

    private final DirectConnections connections;
    private final Duration silence;
    private @Nullable Connection connection;

    /** A query fails once the database has been silent for this long. */
    OwnConnection(DirectConnections connections, Duration silence) {
        this.connections = connections;
        this.silence = silence;
    }

    Connection get() throws SQLException {
        if (connection == null) {
            connection = connections.open();
            connection.setNetworkTimeout(Runnable::run, (int) silence.toMillis());
        }
        return connection;
    }

    /** Some statements that belong together. */
    interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    /** Runs on the server that the change feed comes from. A failure closes the connection. */
    <T> T inTransaction(Work<T> work) throws SQLException {
        try {
            Connection open = get();
            connections.begin(open);
            T result = work.run(open);
            TransactionStart.commit(open);
            return result;
        } catch (SQLException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The next {@link #get} opens a new one. */
    @Override
    public void close() {
        Connection old = connection;
        connection = null;
        try {
            if (old != null) {
                old.close();
            }
        } catch (SQLException e) {
            LOG.debug("A connection did not close cleanly", e);
        }
    }
}
