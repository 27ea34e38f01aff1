package io.latchkey.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.arc.Unremovable;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** Opens every connection, the pool's included, and only to a primary. */
@Singleton
@Unremovable
public class DirectConnections {
    private static final Logger LOG = Logger.getLogger(DirectConnections.class);

    private final ConnectionSettings settings;
    private final FollowedServer followed;
    private final AtomicInteger firstHost = new AtomicInteger();
    private volatile @Nullable Found found;

    /** What the first successful connection settled. */
    private record Found(ConnectionSettings.Login login, String schema) {}

    DirectConnections(ConnectionSettings settings, FollowedServer followed) {
        this.settings = settings;
        this.followed = followed;
    }

    /** Opens a new connection outside the pool, in auto-commit mode. The caller closes it. */
    public Connection open() throws SQLException {
        Found known = found;
        return known == null ? openFirst() : openPrimary(settings.driverProperties(known.login()));
    }

    Connection openForPool() throws SQLException {
        followed.requireProven();
        return open();
    }

    /** Starts a transaction with Latchkey's settings, on the server that the change feed comes from. */
    void begin(Connection connection) throws SQLException {
        followed.require(TransactionStart.begin(connection, schema()));
    }

    /** Throws unless a transaction ran on the server that the change feed comes from. */
    void requireFollowed(String server) throws SQLException {
        followed.require(server);
    }

    /** The schema of Latchkey's tables. It is known once a connection has been opened. */
    String schema() {
        return Objects.requireNonNull(found).schema();
    }

    /** For when a host claims to be the primary and cannot prove it. */
    void preferNextHost() {
        firstHost.incrementAndGet();
    }

    /** SQLSTATE classes 08, 53 and 57: unreachable, full, or starting. A wrong password will not mend itself. */
    static boolean mayPass(SQLException e) {
        String state = String.valueOf(e.getSQLState());
        return !state.equals("08004") && state.matches("(08|53|57).*");
    }

    private Connection openFirst() throws SQLException {
        List<SQLException> failures = new ArrayList<>();
        for (ConnectionSettings.Login login : settings.logins()) {
            try {
                Connection connection = openAndFindSchema(login);
                // Failures that may pass can mean that the database came up between two tries.
                if (!failures.isEmpty() && !worksAsWritten()) {
                    LOG.warn("The database's URL or password works only with $$ read as $ and ${...} replaced, as"
                            + " version 0.1 read them. Write the real values in QUARKUS_DATASOURCE_JDBC_URL and"
                            + " QUARKUS_DATASOURCE_PASSWORD.");
                }
                return connection;
            } catch (SQLException e) {
                failures.add(e);
            }
        }
        throw failures.stream().filter(DirectConnections::mayPass).findFirst().orElse(failures.get(0));
    }

    private boolean worksAsWritten() {
        try {
            openAndFindSchema(settings.logins().get(0)).close();
            return true;
        } catch (SQLException e) {
            return false;
        }
    }

    private Connection openAndFindSchema(ConnectionSettings.Login login) throws SQLException {
        Properties properties = settings.driverProperties(login);
        Connection connection = openPrimary(properties);
        try {
            found = new Found(login, Schemas.find(connection, properties));
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** The driver's own targetServerType would take a primary whose default is read-only for a standby. */
    private Connection openPrimary(Properties properties) throws SQLException {
        String[] hosts = properties.getProperty("PGHOST").split(",", -1);
        String[] ports = properties.getProperty("PGPORT").split(",", -1);
        String url = "jdbc:postgresql:" + URLEncoder.encode(properties.getProperty("PGDBNAME", ""), UTF_8);
        properties.setProperty("targetServerType", "any");
        // A savepoint before the first statement would forbid setting the isolation level.
        properties.setProperty("autosave", "never");
        List<SQLException> failures = new ArrayList<>();
        int first = firstHost.get();
        for (int skipped = 0; skipped < hosts.length; skipped++) {
            int index = Math.floorMod(first + skipped, hosts.length);
            properties.setProperty("PGHOST", hosts[index]);
            properties.setProperty("PGPORT", ports[index]);
            try {
                Connection connection = requirePrimary(new Driver().connect(url, properties));
                firstHost.compareAndSet(first, index);
                return connection;
            } catch (SQLException e) {
                failures.add(e);
            }
        }
        throw failures.stream().filter(e -> !mayPass(e)).findFirst().orElse(failures.get(0));
    }

    private static Connection requirePrimary(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            int silence = connection.getNetworkTimeout();
            connection.setNetworkTimeout(Runnable::run, 5000);
            // This time-out runs between transactions, so it is the one setting that is made for the session.
            ResultSet row = statement.executeQuery(
                    "select pg_is_in_recovery(), set_config('idle_session_timeout', '0', false)");
            if (!row.next() || row.getBoolean(1)) {
                throw TransactionStart.standby(null);
            }
            connection.setNetworkTimeout(Runnable::run, silence);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }
}
