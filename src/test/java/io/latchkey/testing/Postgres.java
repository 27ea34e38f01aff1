package io.latchkey.testing;

import io.latchkey.database.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;

/** A PostgreSQL 17 that runs apart from any Latchkey process. */
public final class Postgres implements AutoCloseable {
    private static final Path PROGRAMS = Path.of("target", "test-postgres");
    private static Postgres shared;

    private final AtomicInteger databases = new AtomicInteger();
    private final int port = Ports.free();
    private final EmbeddedPostgres server;
    private final Reaper reaper;

    private Postgres() {
        Path directory = Scratch.directory("postgres");
        reaper = Reaper.ofPostgresIn(directory);
        try {
            server = EmbeddedPostgres.open(directory, PROGRAMS);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        resume();
    }

    /** A server of the caller's own, for tests that stop it. */
    public static synchronized Postgres start() {
        return new Postgres();
    }

    /** The server of this test run. Take a {@link #newDatabase()} on it, and leave it running. */
    public static synchronized Postgres shared() {
        if (shared == null) {
            shared = new Postgres();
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
        String name = "test_" + databases.incrementAndGet();
        try (Connection connection = DriverManager.getConnection(url());
                Statement statement = connection.createStatement()) {
            statement.execute("create database " + name);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return url(port, name, password());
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
