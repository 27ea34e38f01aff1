package io.latchkey.database;

import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.postgresql.Driver;

/** Connections outside the pool, for work that must go on while requests have exhausted it. */
@Singleton
public class DirectConnections {
    private final ConnectionSettings settings;

    DirectConnections(ConnectionSettings settings) {
        this.settings = settings;
    }

    /** Opens a new connection in auto-commit mode. The caller closes it. */
    public Connection open() throws SQLException {
        var properties = new Properties();
        properties.putAll(settings.properties());
        // Checked first, because the driver's own complaint would quote a URL that may hold a password.
        if (Driver.parseURL(settings.url(), properties) == null) {
            throw new SQLException("QUARKUS_DATASOURCE_JDBC_URL is not of the form jdbc:postgresql://host:5432/name");
        }
        return new Driver().connect(settings.url(), properties);
    }
}
