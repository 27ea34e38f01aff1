package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.endsWith;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.ValidatableResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One data directory, below a private parent and with a space in its name, through its whole life. */
class EmbeddedDatabaseIT {
    private static Path data;
    private static Server server;
    private static Server first;

    @BeforeAll
    static void startInAnAwkwardPlace() throws IOException {
        Path parent = Scratch.directory("private");
        Files.setPosixFilePermissions(parent, PosixFilePermissions.fromString("rwx------"));
        data = parent.resolve("Latchkey's data");
        start();
        first = server;
    }

    @AfterAll
    static void stopsItsDatabaseCleanly() throws IOException {
        int port = databasePort();
        server.stop();

        assertThat(Ports.isListening(port)).isFalse();
        assertThat(Files.readString(data.resolve("postgres/server.log"))).endsWith("database system is shut down\n");
    }

    @ParameterizedTest
    @CsvSource({
        "fsync, on",
        "synchronous_commit, on",
        "full_page_writes, on",
        "listen_addresses, 127.0.0.1",
        "unix_socket_directories, ''",
        "server_encoding, UTF8"
    })
    void isDurableAndLocal(String setting, String value) throws SQLException {
        assertThat(query("show " + setting)).isEqualTo(value);
    }

    @Test
    void theFirstStartEndsWithWhereToSignIn() {
        await().untilAsserted(() -> assertThat(first.log()).contains("""

                Latchkey is ready.
                  Console:   %s/console/
                  User:      admin
                  Password:  in LATCHKEY_ADMIN_PASSWORD
                """.formatted(first.url())));
        assertThat(first.log().split("Latchkey is ready", -1)[0])
                .contains("Installed features")
                .doesNotContain("WARN");
    }

    @Test
    void isPostgres17AndKnowsUnicodeCase() throws SQLException {
        assertThat(query("show server_version")).startsWith("17.");
        assertThat(query("select upper('émile')")).isEqualTo("ÉMILE");
    }

    @Test
    void needsItsPassword() throws IOException {
        String wrong = server.databaseUrl().replaceFirst("password=.*", "password=wrong");

        assertThatThrownBy(() -> DriverManager.getConnection(wrong).close())
                .hasMessageContaining("password authentication failed");
        Path file = data.resolve("postgres-password");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(server.log()).doesNotContain(Files.readString(file).strip());
    }

    @Test
    void refusesASecondProcessAndKeepsServing() throws SQLException {
        String started = query("select pg_postmaster_start_time()");
        Server second = Server.builder().dataDir(data).launch();

        assertThat(second.awaitExit()).isEqualTo(1);
        assertThat(second.log()).contains("in use by another Latchkey process").doesNotContain("\tat ");
        assertThat(query("select pg_postmaster_start_time()")).isEqualTo(started);
    }

    @Test
    void keepsItsLastChangesWhenTheJvmIsKilled() {
        Tokens tokens = issueAndDisable();
        int orphan = databasePort();
        server.kill();
        assertThat(Ports.isListening(orphan)).isTrue();

        start();

        tokens.assertKept();
        assertThat(Ports.isListening(orphan)).isFalse();
        assertThat(server.log()).doesNotContain("Latchkey is ready");
    }

    @Test
    void startsItsDatabaseAgainWhenItDies() throws IOException {
        Tokens tokens = issueAndDisable();
        String pid = Files.readAllLines(data.resolve("postgres/postmaster.pid")).get(0);
        ProcessHandle.of(Long.parseLong(pid)).orElseThrow().destroyForcibly();

        await().atMost(Duration.ofSeconds(30)).until(() -> server.log().contains("was started again"));
        server.awaitReady();

        tokens.assertKept();
        issueAndDisable().assertKept();
    }

    /** As after a power cut: nothing shut down, and the old pid now belongs to something else. */
    @Test
    void recoversWhenTheDatabaseIsKilledToo() throws IOException {
        Tokens tokens = issueAndDisable();
        Path pidFile = data.resolve("postgres/postmaster.pid");
        List<String> lines = Files.readAllLines(pidFile);
        ProcessHandle postmaster =
                ProcessHandle.of(Long.parseLong(lines.get(0))).orElseThrow();
        List<ProcessHandle> backends = postmaster.descendants().toList();
        postmaster.destroyForcibly();
        backends.forEach(ProcessHandle::destroyForcibly);
        server.kill();
        await().until(() -> postmaster.info().command().isEmpty());

        try (Child stranger = Programs.start("sleep", "300")) {
            lines.set(0, String.valueOf(stranger.pid()));
            Files.write(pidFile, lines);
            start();
            assertThat(stranger.isAlive()).isTrue();
        }

        tokens.assertKept();
        assertThat(Files.readString(data.resolve("postgres/server.log"))).contains("automatic recovery");
    }

    private record Tokens(TestApi api, String issued, String disabled) {
        void assertKept() {
            whoami(issued).statusCode(200);
            whoami(disabled).statusCode(401).body("errorMessage", endsWith("Auth Token is disabled"));
        }

        private ValidatableResponse whoami(String token) {
            return server.request()
                    .header("X-API-Key", token)
                    .get(api.rest() + "/@whoami")
                    .then();
        }
    }

    private static Tokens issueAndDisable() {
        TestApi api = server.admin().createApi();
        api.createUser("ada", "ada's password", "Read only");
        String disabled = api.signOn("ada", "ada's password");
        server.request()
                .body(Map.of("apikey", disabled, "disable", true))
                .contentType("application/json")
                .post(api.rest() + "/@authentication")
                .then()
                .statusCode(200);
        return new Tokens(api, api.signOn("ada", "ada's password"), disabled);
    }

    private static void start() {
        server = Server.builder().dataDir(data).env("LATCHKEY_DEMO", "false").start();
    }

    private static int databasePort() {
        return URI.create(server.databaseUrl().substring("jdbc:".length())).getPort();
    }

    private static String query(String sql) throws SQLException {
        try (Connection connection = server.sql();
                ResultSet row = connection.createStatement().executeQuery(sql)) {
            row.next();
            return row.getString(1);
        }
    }
}
