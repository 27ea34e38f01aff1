package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("jvm")
class ArchiveIT {
    private static final String DEMO = "/rest/default/demo/v1";

    /** Also the proof that the embedded database needs no root. */
    @Test
    void runsElsewhereThroughALinkAsAnOrdinaryUser() throws IOException {
        Path home = Scratch.directory("unpacked here");
        Programs.run("tar", "-xzf", archive().toString(), "-C", home.toString(), "--strip-components=1")
                .successfulOutput();
        Path link =
                Files.createSymbolicLink(Scratch.directory("bin").resolve("latchkey"), home.resolve("bin/latchkey"));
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
                .env("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
                .dataDir(data)
                .start()) {
            assertThat(Files.getOwner(data.resolve("lock")).getName()).isNotEqualTo("root");
            String token = authenticate(server, Map.of("username", "demo", "password", "Password"));
            assertThat(readCustomers(server, token)).isEqualTo(200);
            authenticate(server, Map.of("apikey", token, "disable", true));
            assertThat(readCustomers(server, token)).isEqualTo(401);
        }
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
