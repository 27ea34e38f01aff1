package io.latchkey.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** PgBouncer in transaction mode. It hands each transaction the next of its server connections. */
public final class PgBouncer implements AutoCloseable {
    private final Path directory = Scratch.directory("pgbouncer");
    private final int port = Ports.free();
    private final Child process;

    public PgBouncer(Postgres postgres) {
        String program = Programs.require("pgbouncer").toString();
        process = Programs.start(program, configure(postgres).toString());
        Ports.awaitListening(port);
    }

    /** The same database as this JDBC URL's, through PgBouncer. */
    public String url(String direct) {
        return direct.replaceFirst(":\\d+/", ":" + port + "/");
    }

    /** Sends later transactions to another server, while the clients stay connected. */
    public void moveTo(Postgres other) {
        configure(other);
        Programs.run("sh", "-c", "kill -HUP " + process.pid()).successfulOutput();
    }

    public String log() {
        return process.log();
    }

    @Override
    public void close() {
        process.kill();
    }

    private Path configure(Postgres postgres) {
        try {
            Path users = Files.writeString(
                    directory.resolve("users.txt"), "\"%s\" \"%s\"\n".formatted(postgres.user(), postgres.password()));
            // PgBouncer refuses to run as root.
            return Files.writeString(directory.resolve("pgbouncer.ini"), """
                    [databases]
                    * = host=127.0.0.1 port=%d
                    [pgbouncer]
                    listen_addr = 127.0.0.1
                    listen_port = %d
                    unix_socket_dir =
                    auth_type = scram-sha-256
                    auth_file = %s
                    pool_mode = transaction
                    ; After a restart of the database, clients would otherwise be refused for 15 s.
                    server_login_retry = 1
                    server_round_robin = 1
                    default_pool_size = 8
                    %s
                    """.formatted(
                            postgres.port(), port, users, Programs.isRoot() ? "user = nobody" : ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
