package io.latchkey.database;

import io.quarkus.flyway.FlywayConfigurationCustomizer;
import io.quarkus.runtime.annotations.RegisterForProxy;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.inject.Singleton;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Gives Flyway connections whose transactions have a {@link TransactionStart} and no time-out: a migration of a large
 * table takes as long as it takes.
 */
@Singleton
@RegisterForProxy(targets = Connection.class)
@RegisterForReflection(targets = Connection.class)
class MigrationConnections implements FlywayConfigurationCustomizer {
    private final DirectConnections connections;

    MigrationConnections(DirectConnections connections) {
        this.connections = connections;
    }

    @Override
    public void customize(FluentConfiguration configuration) {
        configuration.dataSource(new PGSimpleDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                Connection connection = connections.open();
                connection.setNetworkTimeout(Runnable::run, 0);
                return startingEachTransaction(connection.unwrap(BaseConnection.class));
            }
        });
    }

    /** Flyway has no callback for the transactions in which it creates and writes its history. */
    private Connection startingEachTransaction(BaseConnection connection) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().endsWith("Statement")
                    && !connection.getAutoCommit()
                    && connection.getTransactionState() == TransactionState.IDLE) {
                connections.begin(connection);
                // While a change of a table waits for its lock, as behind a backup, all other replicas wait behind it.
                connection.execSQLUpdate("set local lock_timeout = '500ms'");
            }
            try {
                return method.invoke(connection, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        };
        return (Connection)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Connection.class}, handler);
    }
}
