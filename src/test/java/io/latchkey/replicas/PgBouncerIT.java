package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PgBouncerIT {

    @Test
    void thePromiseHoldsInTransactionMode() throws IOException {
        String pgbouncer = Programs.require("pgbouncer").toString();
        Postgres postgres = Postgres.shared();
        int port = Ports.free();
        Path directory = Scratch.directory("pgbouncer");
        Path users = Files.writeString(
                directory.resolve("users.txt"), "\"%s\" \"%s\"\n".formatted(postgres.user(), postgres.password()));
        // PgBouncer refuses to run as root.
        Path settings = Files.writeString(directory.resolve("pgbouncer.ini"), """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = transaction
                server_round_robin = 1
                default_pool_size = 8
                %s
                """.formatted(
                postgres.port(), port, users, System.getProperty("user.name").equals("root") ? "user = nobody" : ""));
        String url = postgres.newDatabase().replace(":" + postgres.port() + "/", ":" + port + "/");

        try (Child bouncer = Programs.start(pgbouncer, settings.toString());
                Server a = Server.builder().database(url).launch();
                Server b = Server.builder().database(url).launch();
                var trial = new RevocationTrial(a.awaitReady(), b.awaitReady())) {
            trial.makeChanges();
            trial.assertNoLateAcceptance();
            assertThat(bouncer.log()).contains("login attempt");
        }
    }
}
