package io.latchkey.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs the browser tests of src/test/node/console, on a server whose lists no other test has filled. */
class ConsoleIT {
    @Test
    void worksInChromium() {
        Programs.require("chromium");
        Programs.require("curl");
        Path project = Programs.nodeProject("console");
        try (Server server =
                Server.builder().env("LATCHKEY_USAGE_INTERVAL", "200ms").start()) {
            var environment = Map.of("CONSOLE_SERVER", server.url(), "CONSOLE_ADMIN_PASSWORD", Server.ADMIN_PASSWORD);

            String output = Programs.run(Duration.ofMinutes(6), project, environment, "npm", "test")
                    .successfulOutput();

            assertThat(output).containsPattern("pass [1-9]").contains("fail 0", "skipped 0");
        }
    }
}
