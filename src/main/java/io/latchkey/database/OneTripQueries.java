package io.latchkey.database;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;

/**
 * Queries that travel with their commit, on a connection of their own. The server never waits for this replica while
 * it holds their locks, so a replica that is paused or cut off holds up no other. For one thread.
 */
public final class OneTripQueries implements AutoCloseable {
    private final DirectConnections connections;
    private final OwnConnection connection;

    /** A query fails once the database has been silent for this long. */
    public OneTripQueries(DirectConnections connections, Duration silence) {
        this.connections = connections;
        this.connection = new OwnConnection(connections, silence);
    }

    /** Runs a query that returns one row. After a failure, it is unknown whether the query was committed. */
    public <T> T commit(String query, Sql.RowReader<T> reader, Object... values) throws SQLException {
        try (PreparedStatement statement =
                TransactionStart.prepare(connection.get(), connections.schema(), query + "; commit")) {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(3 + i, values[i]);
            }
            connections.requireFollowed(TransactionStart.execute(statement));
            ResultSet row = TransactionStart.nextRows(statement);
            row.next();
            return reader.read(row);
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    @Override
    public void close() {
        connection.close();
    }
}
