package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Live API Creator's own clients from npm, unmodified. */
class VendorClientsIT {
    private final Path project = Programs.nodeProject("clients");
    private final Map<String, String> environment =
            Map.of("HOME", Scratch.directory("home").toString());
    private final String url = Server.shared().url() + "/rest/default/demo/v1";

    // It exits 0 on failure too, so only its output tells.
    @Test
    void lacSignsOnAndReads() {
        assertThat(lac("login", url, "-u", "demo", "-p", "not the password")).contains("Invalid user name or password");
        assertThat(lac("login", url, "-u", "demo", "-p", "Password")).contains("Login successful");
        assertThat(lac("get", "demo:customer")).contains("Alpine Tools", "Bayside Foods");
    }

    @Test
    void theSdkWorksWithAPasswordAndWithAToken() {
        String token = new Protocol(Server.shared(), "/rest/default/demo/v1")
                .signOn("demo", "Password")
                .path("apikey");

        assertThat(node("sdk.js", url, "demo", "Password")).contains("Alpine Tools", "Added by the SDK user");
        assertThat(node("sdk.js", url, token)).contains("Added by the SDK token");
    }

    private String lac(String... arguments) {
        return node(Stream.concat(Stream.of("node_modules/liveapicreator-cli/liveapicreator.js"), Stream.of(arguments))
                .toArray(String[]::new));
    }

    private String node(String... arguments) {
        return Programs.run(
                        project,
                        environment,
                        Stream.concat(Stream.of("node"), Stream.of(arguments)).toArray(String[]::new))
                .successfulOutput();
    }
}
