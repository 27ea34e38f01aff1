package io.latchkey.database.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import org.postgresql.Driver;

/** A data directory, held by this process alone, and the PostgreSQL server in it. */
public final class EmbeddedPostgres implements Closeable {
    private final FileChannel lock;
    private final Cluster cluster;
    private final String password;
    private volatile int port;

    private EmbeddedPostgres(FileChannel lock, Cluster cluster, String password) {
        this.lock = lock;
        this.cluster = cluster;
        this.password = password;
    }

    /**
     * Takes the data directory, and creates the database there on first use.
     *
     * @param programsDir where PostgreSQL's programs are unpacked
     * @throws IOException with a message for the operator
     */
    public static EmbeddedPostgres open(Path dataDir, Path programsDir) throws IOException {
        Path directory = prepare(dataDir);
        // The operating system drops this lock when the process dies, however it dies.
        var lock = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (lock.tryLock() == null) {
                throw new IOException("the directory is in use by another Latchkey process. Stop that one, or set"
                        + " LATCHKEY_DATA_DIR; replicas need an external database");
            }
            Path files = directory.resolve("postgres");
            Path passwordFile = directory.resolve("postgres-password");
            var cluster = new Cluster(files, Binaries.install(prepare(programsDir)));
            if (!Files.exists(files)) {
                writeNewPassword(passwordFile);
                cluster.create(passwordFile);
            }
            return new EmbeddedPostgres(
                    lock, cluster, Files.readString(passwordFile).strip());
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Starts the server on a loopback port, and returns once it accepts connections. */
    public void start(int port) throws IOException {
        this.port = port;
        cluster.start(port);
        var properties = new Properties();
        properties.putAll(connectionProperties());
        try (Connection connection = new Driver().connect("jdbc:postgresql:postgres", properties);
                Statement statement = connection.createStatement();
                ResultSet found = statement.executeQuery("select from pg_database where datname = 'latchkey'")) {
            if (!found.next()) {
                statement.execute("create database latchkey");
            }
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** What the JDBC driver needs beside the URL {@code jdbc:postgresql:latchkey}. */
    public Map<String, String> connectionProperties() {
        return Map.of(
                "PGHOST", "127.0.0.1", "PGPORT", Integer.toString(port), "user", Cluster.USER, "password", password);
    }

    /** True also when that cannot be told, so that no second server is started on the same files. */
    boolean isRunning() {
        try {
            return cluster.isRunning();
        } catch (IOException e) {
            return true;
        }
    }

    /** Stops the server and keeps the directory. */
    public void stop() throws IOException {
        cluster.stop();
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            stop();
        }
    }

    private static Path prepare(Path directory) throws IOException {
        Path real = Files.createDirectories(directory).toRealPath();
        // initdb and pg_ctl put their paths into shell commands, between double quotes.
        if (real.toString().matches("(?s).*[\"$`\\n].*")) {
            throw new IOException("PostgreSQL cannot run from a path that holds \", $, ` or a line break");
        }
        return real;
    }

    private static void writeNewPassword(Path file) throws IOException {
        byte[] random = new byte[24];
        new SecureRandom().nextBytes(random);
        // A temporary file is its owner's alone from the moment it exists.
        Path draft = Files.createTempFile(file.resolveSibling("."), "password", null);
        Files.writeString(draft, HexFormat.of().formatHex(random) + "\n");
        Disk.sync(draft);
        Files.deleteIfExists(file);
        Files.move(draft, file);
    }
}
