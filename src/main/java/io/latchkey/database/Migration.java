package io.latchkey.database;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jboss.logging.Logger;

/** Waits for the database and brings its schema up to date, before anything else starts. */
@Singleton
class Migration {
    private static final Logger LOG = Logger.getLogger(Migration.class);

    /** Ahead of Quarkus's own observers. */
    private static final int FIRST = -1000;

    /** "latchkey" in ASCII. */
    private static final long LOCK_KEY = 0x6c617463686b6579L;

    private static final String NO_PRIVILEGE = "42501";

    private static final String LOCK_NOT_AVAILABLE = "55P03";
    private static final int PAUSES_BETWEEN_MIGRATIONS = 8;
    private static final long PAUSE_MILLIS = 250;
    private static final int TRIES_PER_LOG_LINE = 40;

    private final DirectConnections connections;
    private final PrimaryProof proof;
    private final Flyway flyway;
    private final CountDownLatch terminated = new CountDownLatch(1);

    Migration(DirectConnections connections, PrimaryProof proof, Flyway flyway) {
        this.proof = proof;
        this.connections = connections;
        this.flyway = flyway;
    }

    void run(@Observes @Priority(FIRST) StartupEvent event) throws SQLException {
        // Quarkus lets start-up finish before it obeys SIGTERM, and this wait may never finish.
        var hook = new Thread(terminated::countDown, "end-database-wait");
        Runtime.getRuntime().addShutdownHook(hook);
        try (Connection lock = awaitDatabase()) {
            awaitTurn(lock);
            for (int tries = 0; !migrate(lock); ) {
                // Long enough for the running replicas to do what the try has held up.
                for (int i = 0; i < PAUSES_BETWEEN_MIGRATIONS; i++) {
                    pause(tries++, "Waiting to migrate a table that a long transaction, such as a backup, is using");
                }
            }
            lock.rollback();
        } finally {
            forget(hook);
        }
    }

    /** Returns false if a table was in use. */
    private boolean migrate(Connection lock) throws SQLException {
        String schema = connections.schema();
        try {
            var result = Flyway.configure(flyway.getConfiguration().getClassLoader())
                    .configuration(flyway.getConfiguration())
                    .defaultSchema(schema)
                    .load()
                    .migrate();
            if (result.migrationsExecuted > 0) {
                LOG.infof("Migrated the database to version %s", result.targetSchemaVersion);
            }
            return true;
        } catch (FlywayException e) {
            if (Schemas.holdsOnlyOthers(lock, schema)) {
                throw new ConfigurationException("The schema " + schema + " holds tables that are not Latchkey's."
                        + " Give Latchkey an empty database, or run \"create schema latchkey\" as its user and add"
                        + " currentSchema=latchkey to QUARKUS_DATASOURCE_JDBC_URL.");
            }
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof SQLException sql && LOCK_NOT_AVAILABLE.equals(sql.getSQLState())) {
                    return false;
                }
                if (cause instanceof SQLException sql && NO_PRIVILEGE.equals(sql.getSQLState())) {
                    throw new ConfigurationException("Cannot use the database: " + sql.getMessage() + ". Latchkey's"
                            + " user must own its tables and be allowed to create more in the schema " + schema
                            + ". After a restore, repeat it as docs/operations.md says.");
                }
            }
            throw e;
        }
    }

    private Connection awaitDatabase() {
        for (int tries = 0; ; tries++) {
            try {
                return openProven();
            } catch (SQLException e) {
                if (!DirectConnections.mayPass(e)) {
                    throw new ConfigurationException("Cannot use the database: " + e.getMessage());
                }
                pause(tries, "Waiting for the database: " + e.getMessage());
            }
        }
    }

    private Connection openProven() throws SQLException {
        Connection connection = connections.open();
        try {
            if (proof.isRequired()) {
                proof.prove(connection);
            }
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /**
     * Flyway's own lock does not cover the creation of its history table. This one lasts for a
     * transaction, so it holds behind PgBouncer, and a waiter keeps no server connection between tries.
     */
    private void awaitTurn(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        for (int tries = 0; !tryLock(connection); tries++) {
            connection.rollback();
            pause(tries, "Waiting for another replica to migrate the database");
        }
    }

    private boolean tryLock(Connection connection) throws SQLException {
        connections.begin(connection);
        return Sql.list(connection, "select pg_try_advisory_xact_lock(?)", row -> row.getBoolean(1), LOCK_KEY)
                .get(0);
    }

    private void pause(int tries, String reason) {
        if (tries % TRIES_PER_LOG_LINE == 0) {
            LOG.info(reason);
        }
        try {
            if (!terminated.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new ConfigurationException("Stopped while waiting for the database.");
    }

    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyShuttingDown) {
            LOG.debug("Terminated during start-up");
        }
    }
}
