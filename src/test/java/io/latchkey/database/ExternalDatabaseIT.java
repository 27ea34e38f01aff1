package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExternalDatabaseIT {
    private final Postgres postgres = Postgres.shared();

    /** They all wait at one closed port, so they reach the empty database at the same moment. */
    @Test
    void replicasWaitForTheDatabaseAndMigrateOnceBehindPgBouncer() throws IOException {
        Path pgbouncer = Programs.require("pgbouncer");
        int port = Ports.free();
        ServerBuilder replica = Server.builder()
                .database("jdbc:postgresql://127.0.0.1:" + port + "/pooled")
                .env("QUARKUS_DATASOURCE_USERNAME", postgres.user())
                .env("QUARKUS_DATASOURCE_PASSWORD", postgres.password());
        try (Server first = replica.launch();
                Server second = replica.launch();
                Server impatient = replica.launch()) {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> List.of(first, second, impatient).stream()
                            .allMatch(server -> server.log().contains("Waiting for the database")));

            impatient.terminate();
            assertThat(impatient.awaitExit()).as("exit code after SIGTERM").isIn(1, 143);

            try (Child pool = Programs.start(pgbouncer.toString(), poolConfiguration(port))) {
                first.awaitReady();
                second.awaitReady();
                assertThat(first.log() + second.log()).containsOnlyOnce("Migrated the database");
                second.request()
                        .header("X-API-Key", first.admin().token())
                        .get("/admin/v1/apis")
                        .then()
                        .statusCode(200);
                assertThat(pool.log()).contains("login attempt: db=pooled");
                first.stop();
                second.stop();
            }
        }
    }

    @Test
    void stopsAtOnceOnAWrongPassword() {
        Server server = Server.builder()
                .database(postgres.url().replaceFirst("password=.*", "password=not-this-one"))
                .launch();

        assertThat(server.awaitExit()).isEqualTo(1);
        assertThat(server.log())
                .contains("Cannot use the database", "password authentication failed")
                .doesNotContain("not-this-one");
    }

    @Test
    void aMalformedUrlIsRefusedWithoutBeingLogged() {
        Server server = Server.builder()
                .database("jdbc:postgresql://127.0.0.1:" + postgres.port() + "?password=in-the-url")
                .launch();

        assertThat(server.awaitExit()).isEqualTo(1);
        assertThat(server.log()).contains("is not of the form").doesNotContain("in-the-url");
    }

    private String poolConfiguration(int port) throws IOException {
        Path directory = Scratch.directory("pgbouncer");
        Path users = Files.writeString(
                directory.resolve("users.txt"), "\"%s\" \"%s\"\n".formatted(postgres.user(), postgres.password()));
        String database = postgres.newDatabase().replaceFirst(".*/(\\w+)\\?.*", "$1");
        String text = """
                [databases]
                pooled = host=127.0.0.1 port=%d dbname=%s
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = transaction
                default_pool_size = 4
                ignore_startup_parameters = extra_float_digits
                %s
                """.formatted(postgres.port(), database, port, users, Programs.isRoot() ? "user = nobody" : "");
        return Files.writeString(directory.resolve("pgbouncer.ini"), text).toString();
    }
}
