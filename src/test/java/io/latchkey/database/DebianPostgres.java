package io.latchkey.database;

import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A new cluster of the oldest PostgreSQL that Debian's packages have installed, with a user "latchkey". */
final class DebianPostgres implements AutoCloseable {
    private final Path programs = programs();
    private final Path home = Scratch.directory("debian-postgres");
    private final int port = Ports.free();
    private final Child server;

    DebianPostgres() throws IOException {
        if (Programs.isRoot()) {
            Files.setAttribute(home, "unix:uid", 65534);
        }
        Programs.run(home, Map.of(), command("initdb", "-D", "data", "-Upostgres", "-EUTF8", "--locale=C", "-N"))
                .successfulOutput();
        server = Programs.start(
                home, Map.of(), command("postgres", "-D", "data", "-F", "-h", "127.0.0.1", "-p", "" + port, "-k", ""));
        await().atMost(Duration.ofSeconds(30)).until(() -> server.log().contains("ready to accept connections"));
        Postgres.execute(url("postgres", "postgres"), "create user latchkey");
    }

    String url(String database, String user) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=" + user;
    }

    /** For a shell in which the client programs reach this server as "postgres". */
    Map<String, String> environment() {
        return Map.of(
                "PGHOST",
                "127.0.0.1",
                "PGPORT",
                String.valueOf(port),
                "PGUSER",
                "postgres",
                "PATH",
                programs + File.pathSeparator + System.getenv("PATH"));
    }

    @Override
    public void close() {
        Programs.run("sh", "-c", "kill -QUIT " + server.pid()).successfulOutput();
        server.awaitExit(Duration.ofSeconds(30));
    }

    /** PostgreSQL refuses to run as root. */
    private String[] command(String program, String... arguments) {
        List<String> line = new ArrayList<>();
        if (Programs.isRoot()) {
            line.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        line.add(programs.resolve(program).toString());
        line.addAll(List.of(arguments));
        return line.toArray(String[]::new);
    }

    private static Path programs() {
        Programs.require("pg_ctlcluster");
        return Stream.of(new File("/usr/lib/postgresql").listFiles())
                .map(version -> version.toPath().resolve("bin"))
                .filter(bin -> Files.exists(bin.resolve("initdb")))
                .sorted()
                .findFirst()
                .orElseThrow();
    }
}
