package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs the steps in docs/operations.md, as they stand on the page. */
class RestoreIT {
    private static final String NEW_PASSWORD = "battery staple";

    private final Path directory = Scratch.directory("restore");

    @Test
    void aBackupWorksAtOnceInANewClusterWithLowerTransactionIds() throws IOException {
        Installation before;
        try (var source = new DebianPostgres()) {
            Postgres.execute(source.url("postgres", "postgres"), "create database latchkey owner latchkey");
            Postgres.execute(
                    source.url("postgres", "postgres"),
                    "do $$ begin for i in 1..20000 loop perform pg_current_xact_id(); commit; end loop; end $$");
            try (Server server = start(source.url("latchkey", "latchkey"))) {
                before = Installation.fill(server);
            }
            run("Back up", source.environment());
        }

        try (var target = new DebianPostgres()) {
            run("Restore", withVersion17Output(target.environment()));
            try (Server server = start(target.url("latchkey", "latchkey"))) {
                before.assertWorksOn(server);
            }
        }
    }

    @Test
    void theEmbeddedDatabaseMovesToAnOlderServer() throws IOException {
        try (var target = new DebianPostgres()) {
            Postgres.execute(target.url("postgres", "postgres"), "create database latchkey owner latchkey");
            String url = target.url("latchkey", "latchkey");
            start(url).stop();
            Installation before;
            try (Server embedded =
                    Server.builder().dataDir(directory.resolve("data")).start()) {
                before = Installation.fill(embedded);
                run("Export", target.environment());
            }
            run("Load", target.environment());

            try (Server server = start(url)) {
                before.assertWorksOn(server);
            }
        }
    }

    @Test
    void aSchemaWithOtherTablesGetsAdviceThatWorks() {
        String url = Postgres.shared().newDatabase();
        Postgres.execute(url, "create table invoice (id int)");
        Server refused = Server.builder().database(url).launch();

        assertThat(refused.awaitExit()).isEqualTo(1);
        assertThat(refused.log())
                .contains("not Latchkey's", "create schema latchkey", "currentSchema=latchkey")
                .doesNotContain("\tat ");

        Postgres.execute(url, "create schema latchkey");
        try (Server server = start(url + "&currentSchema=latchkey")) {
            server.admin().createApi();
            assertThat(Postgres.query(url, "select count(*) from latchkey.api")).isEqualTo("2");
        }
    }

    private record Installation(String rest, String live, String disabled) {
        static Installation fill(Server server) {
            TestApi api = server.admin().createApi();
            api.createUser("zoë", "correct horse", "Read only");
            var client = new Protocol(server, api.rest());
            client.changePassword("zoë", "correct horse", NEW_PASSWORD).then().statusCode(200);
            String disabled = api.signOn("zoë", NEW_PASSWORD);
            client.disable(disabled).then().statusCode(200);
            String live = api.createToken(Map.of("roles", List.of("Read only"), "description", "a\\b\tc\n\\."))
                    .value();
            return new Installation(api.rest(), live, disabled);
        }

        void assertWorksOn(Server server) {
            var client = new Protocol(server, rest);
            client.signOn("zoë", NEW_PASSWORD).then().statusCode(200);
            client.whoami("Bearer " + live).then().statusCode(200);
            client.whoami("Bearer " + disabled).then().statusCode(401);
            server.admin().createApi();
            client.disable(live).then().statusCode(200);
            client.whoami("Bearer " + live).then().statusCode(401);
        }
    }

    private static Server start(String url) {
        return Server.builder().database(url).env("LATCHKEY_DEMO", "false").start();
    }

    /** Debian 12 has no pg_restore 17, so a wrapper adds that version's line, which older servers refuse. */
    private Map<String, String> withVersion17Output(Map<String, String> environment) throws IOException {
        Path wrappers = Scratch.directory("bin");
        Path wrapper = Files.writeString(wrappers.resolve("pg_restore"), """
                #!/bin/sh
                PATH=${PATH#*:} pg_restore "$@" && sed -i '/^SET lock_timeout/a SET transaction_timeout = 0;' latchkey.sql
                """);
        assertThat(wrapper.toFile().setExecutable(true)).isTrue();
        var changed = new HashMap<>(environment);
        changed.put("PATH", wrappers + ":" + environment.get("PATH"));
        return changed;
    }

    /** Runs the code block whose first line is a comment that starts with this word. */
    private void run(String title, Map<String, String> environment) throws IOException {
        String page = Files.readString(Path.of("docs/operations.md"));
        int start = page.indexOf("```sh\n# " + title);
        assertThat(start).as("the block " + title).isNotNegative();
        String script = page.substring(page.indexOf('#', start), page.indexOf("\n```", start));
        Programs.run(directory, environment, "sh", "-ec", script).successfulOutput();
    }
}
