package io.latchkey.user;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** No reply shows whether the packaged product hashes in C or has fallen back to Java, so these look at its process. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class LibsodiumIT {
    private static final String WARNING = "Passwords are hashed in Java";

    @Test
    void thePackagedProductLoadsIt() throws IOException {
        Server server = Server.shared();

        assertThat(signOn(server)).isNotEmpty();

        assertThat(mappedFiles(server)).contains("libsodium.so");
        assertThat(server.log()).doesNotContain(WARNING);
    }

    @Test
    void whereNoLibraryCanBeLoadedUsersSignOnAndTheLogSaysWhy() throws IOException {
        Path notADirectory = Files.createFile(Scratch.directory("jna").resolve("file"));
        try (Server server =
                Server.builder().jvmOption("-Djna.tmpdir=" + notADirectory).start()) {
            assertThat(signOn(server)).isNotEmpty();

            assertThat(mappedFiles(server)).doesNotContain("libsodium.so");
            assertThat(server.log()).containsOnlyOnce(WARNING);
        }
    }

    private static String signOn(Server server) {
        TestApi api = server.admin().createApi(Map.of());
        api.createUser("ann", "ann's password", "Read only");
        return api.signOn("ann", "ann's password");
    }

    private static String mappedFiles(Server server) throws IOException {
        return Files.readString(Path.of("/proc", Long.toString(server.pid()), "maps"));
    }
}
