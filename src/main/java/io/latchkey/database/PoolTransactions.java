package io.latchkey.database;

import io.agroal.api.AgroalPoolInterceptor;
import io.latchkey.problem.OutageLog;
import io.quarkus.arc.Unremovable;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/** Puts every use of a pooled connection, even a single read, in a transaction with a {@link TransactionStart}. */
@Singleton
@Unremovable
class PoolTransactions implements AgroalPoolInterceptor {
    private final DirectConnections connections;

    PoolTransactions(DirectConnections connections) {
        this.connections = connections;
    }

    @Override
    public void onConnectionAcquire(Connection pooled) {
        runOrClose(pooled, connections::begin);
    }

    /** Ends what no JTA transaction and no {@link Sql} call has: a read by Hibernate, or a failed statement. */
    @Override
    public void onConnectionReturn(Connection pooled) {
        runOrClose(pooled, connection -> {
            if (connection.getTransactionState() != TransactionState.IDLE) {
                TransactionStart.commit(connection);
            }
        });
    }

    private interface Step {
        void run(BaseConnection connection) throws SQLException;
    }

    /** An interceptor must not throw. On a closed connection the borrower's first statement fails, with a 503. */
    private static void runOrClose(Connection pooled, Step step) {
        try {
            BaseConnection connection = pooled.unwrap(BaseConnection.class);
            try {
                step.run(connection);
            } catch (SQLException | RuntimeException e) {
                connection.close();
                throw e;
            }
        } catch (SQLException | RuntimeException e) {
            OutageLog.failure("A pooled connection was dropped", e);
        }
    }
}
