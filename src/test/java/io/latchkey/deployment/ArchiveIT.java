package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("jvm")
class ArchiveIT {
    private static final String DEMO = "/rest/default/demo/v1";

    private static Path home;
    private static Path link;

    @BeforeAll
    static void unpack() throws IOException {
        home = Scratch.directory("unpacked here");
        Programs.run("tar", "-xzf", archive().toString(), "-C", home.toString(), "--strip-components=1")
                .successfulOutput();
        link = Files.createSymbolicLink(Scratch.directory("bin").resolve("latchkey"), home.resolve("bin/latchkey"));
    }

    @Test
    void helpAndVersionAreLatchkeysOwn() {
        assertThat(launcher(Map.of(), "--help").successfulOutput()).startsWith("Usage: latchkey");
        assertThat(launcher(Map.of(), "-Xmx64m", "--version").successfulOutput())
                .isEqualTo("Latchkey " + System.getProperty("latchkey.version") + "\n");
    }

    @ParameterizedTest
    @CsvSource({
        "JAVA_OPTS, -Xmx48m, Serial",
        "JAVA_OPTS, -XX:+UseContainerSupport -XX:+DisableExplicitGC, Serial",
        "JAVA_OPTS, -XX:+UseG1GC, G1",
        "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC, Parallel",
        "JDK_JAVA_OPTIONS, -XX:+UseG1GC, G1"
    })
    void theUsersCollectorWinsOverTheLaunchers(String variable, String options, String collector) {
        assertThat(launcher(Map.of(variable, options), "-Xlog:gc", "--dry-run").successfulOutput())
                .contains("Using " + collector);
    }

    @Test
    void theBillOfMaterialsHasTheChecksumOfEveryLibrary() throws IOException, NoSuchAlgorithmException {
        JsonNode bill = new ObjectMapper().readTree(home.resolve("bom.cdx.json").toFile());
        List<String> checksums = bill.get("components").findValuesAsText("content");

        assertThat(bill.path("bomFormat").asText()).isEqualTo("CycloneDX");
        try (Stream<Path> files = Files.walk(home.resolve("lib/lib"))) {
            List<Path> libraries = files.filter(Files::isRegularFile).toList();
            assertThat(libraries).hasSizeGreaterThan(100);
            for (Path library : libraries) {
                byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(library));
                assertThat(checksums.contains(HexFormat.of().formatHex(digest)))
                        .as(library.toString())
                        .isTrue();
            }
        }
    }

    /** Also the proof that the embedded database needs no root. */
    @Test
    void isPreparedAndRunsElsewhereThroughALinkAsAnOrdinaryUser() throws IOException {
        String database = Postgres.shared().newDatabase();
        launcher(Map.of("QUARKUS_DATASOURCE_JDBC_URL", database), "--prepare").successfulOutput();
        assertThat(Postgres.query(database, "select count(*) from pg_tables where schemaname = 'public'"))
                .as("tables in the operator's database")
                .isEqualTo("0");

        Path data = Scratch.directory("data");
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxrwxrwx"));
        var command = new ArrayList<String>();
        if (Programs.isRoot()) {
            command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        command.add(link.toString());

        try (Server server = Server.builder()
                .command(command)
                .env("JAVA_HOME", System.getProperty("java.home"))
                .env("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xlog:class+load")
                .dataDir(data)
                .start()) {
            assertThat(Files.getOwner(data.resolve("lock")).getName()).isNotEqualTo("root");
            assertThat(server.log().contains("source: shared objects file (top)"))
                    .as("a class comes from the prepared archive")
                    .isTrue();
            String token = authenticate(server, Map.of("username", "demo", "password", "Password"));
            assertThat(readCustomers(server, token)).isEqualTo(200);
            authenticate(server, Map.of("apikey", token, "disable", true));
            assertThat(readCustomers(server, token)).isEqualTo(401);
        }
    }

    private static Programs.Result launcher(Map<String, String> variables, String... arguments) {
        var environment = new HashMap<>(variables);
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        String[] command =
                Stream.concat(Stream.of(link.toString()), Stream.of(arguments)).toArray(String[]::new);
        return Programs.run(Duration.ofMinutes(5), Scratch.directory("cwd"), environment, command);
    }

    private static String authenticate(Server server, Map<String, ?> body) {
        return server.request()
                .contentType("application/json")
                .body(body)
                .post(DEMO + "/@authentication")
                .then()
                .statusCode(200)
                .extract()
                .path("apikey");
    }

    private static int readCustomers(Server server, String token) {
        return server.request()
                .header("X-API-Key", token)
                .get(DEMO + "/demo:customer")
                .statusCode();
    }

    private static Path archive() throws IOException {
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(Path.of("target"), "latchkey-*.tar.gz")) {
            return archives.iterator().next();
        }
    }
}
