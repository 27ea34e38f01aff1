package io.latchkey.database;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.jboss.logging.Logger;

/** Waits for the database and brings its schema up to date, before anything else starts. */
@Singleton
class Migration {
    private static final Logger LOG = Logger.getLogger(Migration.class);

    /** Ahead of the scheduler, which starts at 0. */
    private static final int FIRST = -1000;

    /** "latchkey" in ASCII. */
    private static final long LOCK_KEY = 0x6c617463686b6579L;

    private static final long PAUSE_MILLIS = 250;
    private static final int TRIES_PER_LOG_LINE = 40;

    private final DirectConnections connections;
    private final Flyway flyway;
    private final CountDownLatch terminated = new CountDownLatch(1);

    Migration(DirectConnections connections, Flyway flyway) {
        this.connections = connections;
        this.flyway = flyway;
    }

    void run(@Observes @Priority(FIRST) StartupEvent event) throws SQLException {
        // Quarkus lets start-up finish before it obeys SIGTERM, and this wait may never finish.
        var hook = new Thread(terminated::countDown, "end-database-wait");
        Runtime.getRuntime().addShutdownHook(hook);
        try (Connection lock = awaitDatabase()) {
            awaitTurn(lock);
            var result = flyway.migrate();
            if (result.migrationsExecuted > 0) {
                LOG.infof("Migrated the database to version %s", result.targetSchemaVersion);
            }
            lock.rollback();
        } finally {
            forget(hook);
        }
    }

    private Connection awaitDatabase() {
        for (int tries = 0; ; tries++) {
            try {
                return connections.open();
            } catch (SQLException e) {
                if (!mayPass(e)) {
                    throw new ConfigurationException("Cannot use the database: " + e.getMessage());
                }
                pause(tries, "Waiting for the database: " + e.getMessage());
            }
        }
    }

    /** SQLSTATE classes 08, 53 and 57: unreachable, full, or starting. A wrong password will not mend itself. */
    private static boolean mayPass(SQLException e) {
        String state = String.valueOf(e.getSQLState());
        return !state.equals("08004") && state.matches("(08|53|57).*");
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

    private static boolean tryLock(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("set local idle_in_transaction_session_timeout = 0");
            try (ResultSet row = statement.executeQuery("select pg_try_advisory_xact_lock(" + LOCK_KEY + ")")) {
                return row.next() && row.getBoolean(1);
            }
        }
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
