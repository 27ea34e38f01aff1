package io.latchkey.database;

import io.latchkey.database.embedded.EmbeddedPostgres;
import io.latchkey.database.embedded.Supervisor;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** Where the database is and how to talk to it. Starts the embedded one when no URL is configured. */
@Singleton
class ConnectionSettings {
    private static final Logger LOG = Logger.getLogger(ConnectionSettings.class);

    private static final String URL = "quarkus.datasource.jdbc.url";
    private static final String PASSWORD = "quarkus.datasource.password";

    /** The default of quarkus.datasource.jdbc.url. */
    private static final String EMBEDDED_URL = "jdbc:postgresql:latchkey?ApplicationName=latchkey-embedded";

    /** A parameter of the same name in the URL wins. */
    private static final Map<String, String> DRIVER_DEFAULTS = Map.of(
            "ApplicationName", "latchkey",
            // PgBouncer in transaction mode cannot follow server-side prepared statements.
            "prepareThreshold", "0",
            "connectTimeout", "3",
            "loginTimeout", "5",
            "cancelSignalTimeout", "2",
            "socketTimeout", "60",
            "tcpKeepAlive", "true",
            // The detail of an error quotes row values, and exceptions get logged.
            "logServerErrorDetail", "false");

    private final List<Login> logins;
    private final Optional<String> user;
    private final @Nullable Supervisor embedded;

    /** One reading of the two settings that may hold a secret. */
    record Login(String url, Optional<String> password) {
        @Override
        public String toString() {
            return "Login[redacted]";
        }
    }

    ConnectionSettings(Config config) {
        String url = config.getValue(URL, String.class);
        Optional<String> password = config.getOptionalValue(PASSWORD, String.class);
        Optional<String> oldPassword = SecretsAsWritten.expanded(config, PASSWORD);
        user = config.getOptionalValue("quarkus.datasource.username", String.class);
        logins = Stream.of(url, SecretsAsWritten.expanded(config, URL).orElse(url))
                .flatMap(each -> Stream.of(new Login(each, password), new Login(each, oldPassword.or(() -> password))))
                .distinct()
                .toList();
        embedded = url.equals(EMBEDDED_URL)
                ? startEmbedded(Path.of(config.getValue("latchkey.data-dir", String.class)))
                : null;
    }

    /** The settings as written, and then as version 0.1 read them, where that differs. */
    List<Login> logins() {
        return logins;
    }

    /** All that the driver needs, with the URL taken apart into PGHOST, PGPORT, PGDBNAME and its parameters. */
    Properties driverProperties(Login login) throws SQLException {
        var defaults = new Properties();
        defaults.putAll(DRIVER_DEFAULTS);
        user.ifPresent(name -> defaults.setProperty("user", name));
        login.password().ifPresent(password -> defaults.setProperty("password", password));
        if (embedded != null) {
            defaults.putAll(embedded.connectionProperties());
        }
        Properties properties = Driver.parseURL(login.url(), defaults);
        if (properties == null) {
            // The driver's own complaint would quote a URL that may hold a password.
            throw new SQLException("QUARKUS_DATASOURCE_JDBC_URL is not of the form jdbc:postgresql://host:5432/name");
        }
        return properties;
    }

    @PreDestroy
    void stopEmbedded() {
        close(embedded);
    }

    // Quarkus prints a ConfigurationException without a cause as one plain message, and exits.
    private static Supervisor startEmbedded(Path dataDir) {
        Path directory = dataDir.toAbsolutePath().normalize();
        EmbeddedPostgres postgres = null;
        try {
            postgres = EmbeddedPostgres.open(directory, directory);
            var supervisor = new Supervisor(postgres);
            int port = supervisor.start();
            LOG.infof("Embedded PostgreSQL is on 127.0.0.1:%s, with its data in %s", String.valueOf(port), directory);
            return supervisor;
        } catch (IOException e) {
            close(postgres);
            // The message of a file system exception is only a path; its class says what happened.
            String cause = e instanceof FileSystemException ? e.toString() : e.getMessage();
            throw new ConfigurationException("Cannot start the embedded database in " + directory + ": " + cause);
        }
    }

    private static void close(@Nullable AutoCloseable database) {
        try {
            if (database != null) {
                database.close();
            }
        } catch (Exception e) {
            LOG.warn("The embedded database did not stop cleanly; the next start will recover it", e);
        }
    }
}
