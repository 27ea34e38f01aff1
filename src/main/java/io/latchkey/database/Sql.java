package io.latchkey.database;

import jakarta.inject.Singleton;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Plain SQL with bound values, for what entities cannot express. It joins the current transaction, if any. */
@Singleton
public class Sql {
    private final DataSource pool;

    Sql(DataSource pool) {
        this.pool = pool;
    }

    /** Reads one row. */
    @FunctionalInterface
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    public <T> List<T> list(String sql, RowReader<T> reader, @Nullable Object... values) {
        try (Connection connection = pool.getConnection()) {
            List<T> rows = list(connection, sql, reader, values);
            commitIfAlone(connection);
            return rows;
        } catch (SQLException e) {
            throw new Failure(e);
        }
    }

    public <T> Optional<T> first(String sql, RowReader<T> reader, @Nullable Object... values) {
        return list(sql, reader, values).stream().findFirst();
    }

    /** Returns the number of rows changed, or -1 for a select that is run for its effect. */
    public int execute(String sql, @Nullable Object... values) {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            statement.execute();
            commitIfAlone(connection);
            return statement.getUpdateCount();
        } catch (SQLException e) {
            throw new Failure(e);
        }
    }

    /**
     * Sends a statement together with its commit, so that a replica which is paused or cut off holds no lock. After a
     * failure it is unknown whether the statement was committed. Not for use inside a transaction.
     */
    public void executeAndCommit(String sql, @Nullable Object... values) {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql + "; commit")) {
            bind(statement, values);
            statement.execute();
        } catch (SQLException e) {
            throw new Failure(e);
        }
    }

    /** Repeats a statement, whose last parameter is its row limit, until it finds no more to change. */
    public void inBatches(String sql, Object... values) {
        int batch = 1000;
        Object[] withLimit = Arrays.copyOf(values, values.length + 1);
        withLimit[values.length] = batch;
        int changed;
        do {
            changed = execute(sql, withLimit);
        } while (changed == batch && !Thread.currentThread().isInterrupted());
    }

    public static <T> List<T> list(Connection connection, String sql, RowReader<T> reader, @Nullable Object... values)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            try (ResultSet row = statement.executeQuery()) {
                List<T> rows = new ArrayList<>();
                while (row.next()) {
                    rows.add(reader.read(row));
                }
                return rows;
            }
        }
    }

    public static @Nullable Instant instant(ResultSet row, String column) throws SQLException {
        OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
        return time == null ? null : time.toInstant();
    }

    /** An array column's elements that are not null. */
    public static <T> List<T> array(ResultSet row, String column, Class<T> type) throws SQLException {
        Array array = row.getArray(column);
        Object[] elements = (Object[]) array.getArray();
        return elements.length == 0
                ? List.of()
                : List.copyOf(Arrays.stream(elements)
                        .filter(type::isInstance)
                        .map(type::cast)
                        .toList());
    }

    /** Outside a JTA transaction {@link PoolTransactions} has begun one, and only here can its failure be reported. */
    private static void commitIfAlone(Connection connection) throws SQLException {
        if (connection.getAutoCommit()) {
            TransactionStart.commit(connection);
        }
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(
                    i + 1, values[i] instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : values[i]);
        }
    }

    private static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure(SQLException cause) {
            super(cause);
        }
    }
}
