package io.latchkey.testing;

import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;

/** The packaged product in a process of its own: the jar, or the binary named by -Dlatchkey.binary. */
public final class Server implements AutoCloseable {
    public static final String ADMIN_PASSWORD = "first-admin-password";
    public static final Path JAR = Path.of("target/quarkus-app/quarkus-run.jar").toAbsolutePath();
    static final String BINARY = "latchkey.binary";

    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static Server shared;

    private final Map<String, String> environment;
    private final Path dataDir;
    private final Child process;
    private Admin admin;

    Server(List<String> command, Map<String, String> environment, Path dataDir) {
        this.environment = environment;
        this.dataDir = dataDir;
        if (!environment.containsKey(ServerBuilder.URL)) {
            // The embedded database outlives a killed server, by design.
            var unused = Reaper.ofPostgresIn(dataDir);
        }
        process = Programs.start(Scratch.directory("cwd"), environment, command.toArray(String[]::new));
    }

    /** The one server that tests share. It has the demo, and trusts X-Forwarded-For from 127.0.0.1. */
    public static synchronized Server shared() {
        if (shared == null) {
            shared = builder().start();
        }
        return shared;
    }

    /** A server of the caller's own, with the same defaults as the shared one. */
    public static ServerBuilder builder() {
        return new ServerBuilder();
    }

    public static boolean isNative() {
        return !System.getProperty(BINARY, "").isEmpty();
    }

    public int port() {
        return Integer.parseInt(environment.get("QUARKUS_HTTP_PORT"));
    }

    public String url() {
        return "http://127.0.0.1:" + port();
    }

    public String managementUrl() {
        return "http://127.0.0.1:" + environment.get("QUARKUS_MANAGEMENT_PORT");
    }

    public Path dataDir() {
        return dataDir;
    }

    /** A request whose path and query go out exactly as written. */
    public RequestSpecification request() {
        return RestAssured.given().baseUri(url()).port(port()).urlEncodingEnabled(false);
    }

    /** The first administrator, signed on. */
    public synchronized Admin admin() {
        if (admin == null) {
            admin = new Admin(this, environment.getOrDefault("LATCHKEY_ADMIN_PASSWORD", ADMIN_PASSWORD));
        }
        return admin;
    }

    /** The JDBC URL of its database; give it to another builder for a replica. */
    public String databaseUrl() {
        if (environment.containsKey(ServerBuilder.URL)) {
            return environment.get(ServerBuilder.URL);
        }
        try {
            String port = Files.readAllLines(dataDir.resolve("postgres/postmaster.pid"))
                    .get(3);
            String password = Files.readString(dataDir.resolve("postgres-password"));
            return Postgres.url(Integer.parseInt(port), "latchkey", password.strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A new connection to its database. The caller closes it. */
    public Connection sql() {
        try {
            return DriverManager.getConnection(databaseUrl());
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The sum of the Prometheus series of that name whose tags match, given as key, value, key, value. */
    public double metric(String name, String... tags) {
        List<String> wanted = IntStream.range(0, (tags.length + 1) / 2)
                .mapToObj(i -> tags[2 * i] + "=\"" + tags[2 * i + 1] + "\"")
                .toList();
        String page = RestAssured.given()
                .accept("text/plain")
                .get(managementUrl() + "/q/metrics")
                .asString();
        return page.lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> wanted.stream().allMatch(tag -> line.contains("{" + tag) || line.contains("," + tag)))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** The status of a GET on the management port, or 0 when nothing answers. */
    public int probe(String path) {
        try {
            var connection = (HttpURLConnection)
                    URI.create(managementUrl() + path).toURL().openConnection();
            connection.setReadTimeout(10_000);
            try {
                return connection.getResponseCode();
            } finally {
                connection.disconnect();
            }
        } catch (IOException notListening) {
            return 0;
        }
    }

    public Server awaitReady() {
        try {
            Awaitility.await()
                    .atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(50))
                    .failFast(() -> !process.isAlive())
                    .until(() -> probe("/q/health/ready") == 200 && Ports.isListening(port()));
            return this;
        } catch (RuntimeException e) {
            process.kill();
            throw new AssertionError("Latchkey did not become ready:\n" + log(), e);
        }
    }

    /** Waits for the process to end by itself, and returns its exit code. */
    public int awaitExit() {
        return process.awaitExit(PATIENCE);
    }

    public String log() {
        return process.log();
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Sends SIGTERM and returns at once. */
    public void terminate() {
        process.terminate();
    }

    /** Sends SIGTERM and waits. */
    public void stop() {
        process.close();
    }

    /** Sends SIGKILL and waits. */
    public void kill() {
        process.kill();
    }

    @Override
    public void close() {
        stop();
    }
}
