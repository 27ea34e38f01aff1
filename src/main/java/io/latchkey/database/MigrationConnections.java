package io.latchkey.database;

import io.quarkus.flyway.FlywayConfigurationCustomizer;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.postgresql.ds.PGSimpleDataSource;

/** Gives Flyway connections with no socket time-out: a migration of a large table takes as long as it takes. */
@Singleton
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
                return connection;
            }
        });
    }
}
