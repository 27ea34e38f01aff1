package io.latchkey.database;

import io.latchkey.database.embedded.EmbeddedPostgres;
import io.quarkus.arc.Unremovable;
import io.quarkus.credentials.CredentialsProvider;
import io.quarkus.runtime.ImageMode;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Where the database is and how to talk to it. Starts the embedded one when no URL is configured.
 * The pool asks its credentials provider before each new connection and hands the whole answer to
 * the driver, which is how it learns a port that no configuration file could know.
 */
@Singleton
@Unremovable
class ConnectionSettings implements CredentialsProvider {
    private static final Logger LOG = Logger.getLogger(ConnectionSettings.class);

    /** The default of quarkus.datasource.jdbc.url. */
    private static final String EMBEDDED_URL = "jdbc:postgresql:latchkey?ApplicationName=latchkey-embedded";

    /** A parameter of the same name in the URL wins. */
    private static final Map<String, String> DRIVER_DEFAULTS = Map.of(
            "ApplicationName", "latchkey",
            // PgBouncer in transaction mode cannot follow server-side prepared statements.
            "prepareThreshold", "0",
            "connectTimeout", "3",
            "loginTimeout", "5",
            "socketTimeout", "60",
            "tcpKeepAlive", "true",
            // The detail of an error quotes row values, and exceptions get logged.
            "logServerErrorDetail", "false");

    private final String url;
    private final Map<String, String> properties = new HashMap<>(DRIVER_DEFAULTS);
    private final @Nullable AutoCloseable embedded;

    ConnectionSettings(Config config) {
        url = config.getValue("quarkus.datasource.jdbc.url", String.class);
        if (url.equals(EMBEDDED_URL)) {
            embedded = startEmbedded(Path.of(config.getValue("latchkey.data-dir", String.class)), properties);
        } else {
            embedded = null;
            config.getOptionalValue("quarkus.datasource.username", String.class)
                    .ifPresent(user -> properties.put(USER_PROPERTY_NAME, user));
            config.getOptionalValue("quarkus.datasource.password", String.class)
                    .ifPresent(password -> properties.put(PASSWORD_PROPERTY_NAME, password));
        }
    }

    String url() {
        return url;
    }

    Map<String, String> properties() {
        return Map.copyOf(properties);
    }

    /** The default would wait for a worker thread, when every worker may be waiting for a connection. */
    @Override
    public Uni<Map<String, String>> getCredentialsAsync(String providerName) {
        return Uni.createFrom().item(properties());
    }

    @PreDestroy
    void stopEmbedded() {
        close(embedded);
    }

    // Quarkus prints a ConfigurationException without a cause as one plain message, and exits.
    private static AutoCloseable startEmbedded(Path dataDir, Map<String, String> properties) {
        if (ImageMode.current() == ImageMode.NATIVE_RUN) {
            throw new ConfigurationException("The native binary has no embedded database. Set"
                    + " QUARKUS_DATASOURCE_JDBC_URL, QUARKUS_DATASOURCE_USERNAME and QUARKUS_DATASOURCE_PASSWORD.");
        }
        Path directory = dataDir.toAbsolutePath().normalize();
        EmbeddedPostgres postgres = null;
        try {
            postgres = EmbeddedPostgres.open(directory, directory);
            int port = freePort();
            postgres.start(port);
            properties.putAll(postgres.connectionProperties());
            LOG.infof("Embedded PostgreSQL is on 127.0.0.1:%s, with its data in %s", String.valueOf(port), directory);
            return postgres;
        } catch (IOException e) {
            close(postgres);
            // The message of a file system exception is only a path; its class says what happened.
            String cause = e instanceof FileSystemException ? e.toString() : e.getMessage();
            throw new ConfigurationException("Cannot start the embedded database in " + directory + ": " + cause);
        }
    }

    private static int freePort() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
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
