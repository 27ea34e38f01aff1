package io.latchkey.testing;

import io.latchkey.database.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;

/** A PostgreSQL 17 that runs apart from any Latchkey process. */
public final class Postgres implements AutoCloseable {
    private static final Path PROGRAMS = Path.of("target", "test-postgres");
    private static Postgres shared;

    private final AtomicInteger databases = new AtomicInteger();
    private final Path directory;
    private final int port;
    private final EmbeddedPostgres server;
    private final Reaper reaper;

    private Postgres(Path directory, int port) {
        this.directory = directory;
        this.port = port;
        reaper = Reaper.ofPostgresIn(directory);
        server = Exclusive.run("postgres", () -> EmbeddedPostgres.open(directory, PROGRAMS));
        resume();
    }

    /** A server of the caller's own, for tests that stop it. */
    public static synchronized Postgres start() {
        return new Postgres(Scratch.directory("postgres"), Ports.free());
    }

    /** The server of this test run. Take a {@link #newDatabase()} on it, and leave it running. */
    public static synchronized Postgres shared() {
        if (shared == null) {
            shared = start();
        }
        return shared;
    }

    public int port() {
        return port;
    }

    public String user() {
        return server.connectionProperties().get("user");
    }

    public String password() {
        return server.connectionProperties().get("password");
    }

    /** The JDBC URL, with user and password, of its database "latchkey". */
    public String url() {
        return url(port, "latchkey", password());
    }

    /** Creates an empty database and returns its JDBC URL, with user and password. */
    public String newDatabase() {
        return newDatabase("");
    }

    /** The options are those of CREATE DATABASE. */
    public String newDatabase(String options) {
        String name = "test_" + databases.incrementAndGet();
        execute("create database " + name + " " + options);
        return url(port, name, password());
    }

    /** Like {@link #url()}, but it lists these loopback ports as its hosts. */
    public static String urlOf(Postgres postgres, List<Integer> ports) {
        String hosts = ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
        return postgres.url().replace("127.0.0.1:" + postgres.port, hosts);
    }

    public void execute(String sql) {
        execute(url(), sql);
    }

    public static void execute(String url, String sql) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public String query(String sql) {
        return query(url(), sql);
    }

    /** The first value of the first row, as text. */
    public static String query(String url, String sql) {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet row = connection.createStatement().executeQuery(sql)) {
            row.next();
            return row.getString(1);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Starts a streaming standby from a copy of this server, which is down meanwhile. */
    public Postgres startStandby(int standbyPort) {
        Path copy = Scratch.directory("standby");
        stop();
        Programs.run("cp", "-a", directory + "/.", copy.toString()).successfulOutput();
        resume();
        try {
            Files.createFile(copy.resolve("postgres/standby.signal"));
            Files.writeString(
                    copy.resolve("postgres/postgresql.auto.conf"),
                    "primary_conninfo = 'host=127.0.0.1 port=%d user=%s password=%s'\n"
                                    .formatted(port, user(), password())
                            + "wal_retrieve_retry_interval = 100\n",
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Postgres(copy, standbyPort);
    }

    /** Makes this standby a primary. Its former primary stays up. */
    public void promote() {
        execute("select pg_promote()");
    }

    /** Whether commits wait for a standby. */
    public void setSynchronous(boolean on) {
        String names = on ? "*" : "";
        execute("alter system set synchronous_standby_names = '" + names + "'");
        execute("select pg_reload_conf()");
        Awaitility.await()
                .pollDelay(Duration.ZERO)
                .until(() -> query("show synchronous_standby_names").equals(names));
    }

    /** Stops the server and keeps its data and port, for {@link #resume()}. */
    public void stop() {
        try {
            server.stop();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void resume() {
        try {
            server.start(port);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void restart() {
        stop();
        resume();
    }

    @Override
    public void close() {
        try {
            server.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        reaper.disarm();
    }

    static String url(int port, String database, String password) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=latchkey&password=" + password;
    }
}
