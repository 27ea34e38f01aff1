package io.latchkey.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs the browser tests of src/test/node/console/portal, with the nginx example in front of an API. */
class PortalIT {
    @Test
    void worksInChromiumBehindNginx() throws IOException {
        Programs.require("chromium");
        Programs.require("curl");
        Path project = Programs.nodeProject("console");
        try (Server server =
                        Server.builder().env("LATCHKEY_USAGE_INTERVAL", "200ms").start();
                Backend backend = new Backend()) {
            TestApi api = server.admin().createApi(Map.of("gatewayPrefix", "/api"));
            try (ExampleGateway nginx = ExampleGateway.nginx(server.port(), api, backend)) {
                var environment = Map.of(
                        "CONSOLE_SERVER",
                        server.url(),
                        "CONSOLE_ADMIN_PASSWORD",
                        Server.ADMIN_PASSWORD,
                        "PORTAL_API",
                        api.account() + "/" + api.name(),
                        "PORTAL_BASE",
                        "http://127.0.0.1:" + nginx.port() + "/api");

                String output = Programs.run(Duration.ofMinutes(3), project, environment, "npm", "run", "test:portal")
                        .successfulOutput();

                assertThat(output).containsPattern("pass [1-9]").contains("fail 0", "skipped 0");
            }
            assertThat(backend.take())
                    .as("the requests made with the personal token, and none of the portal's own")
                    .hasSize(3)
                    .allSatisfy(seen -> {
                        assertThat(seen.target()).isEqualTo("/api/orders");
                        assertThat(seen.headers().get("X-Auth-User")).isEqualTo("ada");
                    });
        }
    }
}
