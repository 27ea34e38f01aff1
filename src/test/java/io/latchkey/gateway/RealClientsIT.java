package io.latchkey.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Programs.Result;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Unmodified clients reach unmodified servers through the proxy. No client reads this machine's own settings. */
class RealClientsIT {
    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final String proxy = server.url() + api.rest();
    private final Path home = Scratch.directory("client");

    @ParameterizedTest
    @ValueSource(strings = {"__token__:TOKEN", "TOKEN:"})
    void gitClonesAndPushes(String credential) throws IOException {
        Path repositories = Scratch.directory("repositories");
        git(repositories, "init", "--bare", "--initial-branch=main", "app.git").successfulOutput();
        String remote = proxy.replace("//", "//" + credential + "@") + "/app.git";
        String writer = remote.replace("TOKEN", token("Full access"));
        // Fetching is a POST, but only to this one resource.
        var grants = List.of(
                Map.of("resource", "app.git/**", "permissions", List.of("read")),
                Map.of("resource", "app.git/git-upload-pack", "permissions", List.of("insert")));
        server.admin()
                .request()
                .body(Map.of("name", "Fetcher", "grants", grants))
                .post(api.adminPath() + "/roles")
                .then()
                .statusCode(201);
        String fetcher = remote.replace("TOKEN", token("Fetcher"));
        // Past 1 MiB, git sends a probe and then a chunked body.
        byte[] content = new byte[3 << 20];
        new Random(1).nextBytes(content);

        try (var upstream = new GitServer(repositories)) {
            setUpstream(upstream.url());
            git(home, "clone", writer, "first").successfulOutput();
            Path first = home.resolve("first");
            Files.write(first.resolve("data"), content);
            git(first, "add", "data").successfulOutput();
            git(first, "commit", "--message=Add data").successfulOutput();

            assertRefused(git(first, "push", fetcher, "HEAD:main"), "403");
            git(first, "push", writer, "HEAD:main").successfulOutput();

            git(home, "clone", fetcher, "second").successfulOutput();
            assertThat(home.resolve("second/data")).hasBinaryContent(content);
            assertRefused(git(home, "clone", remote.replace("TOKEN", "unknown"), "third"), "Authentication failed");
        }
    }

    @Test
    void npmPublishesAndInstallsAScopedPackage() throws IOException {
        Path widget = Files.createDirectory(home.resolve("widget"));
        Files.writeString(widget.resolve("package.json"), "{\"name\": \"@acme/widget\", \"version\": \"1.0.0\"}");
        Files.writeString(widget.resolve("index.js"), "module.exports = 42;");
        Path app = Files.createDirectory(home.resolve("app"));
        Files.writeString(app.resolve("package.json"), "{}");
        String reader = token("Read only");

        try (Child unused = startVerdaccio()) {
            assertRefused(npm(widget, reader, "publish"), "E403");
            npm(widget, token("Full access"), "publish").successfulOutput();
            assertRefused(npm(app, "unknown", "install", "@acme/widget"), "E401");
            npm(app, reader, "install", "@acme/widget").successfulOutput();
        }

        assertThat(app.resolve("node_modules/@acme/widget/index.js")).hasContent("module.exports = 42;");
        assertThat(app.resolve("package-lock.json")).content().contains(proxy + "/@acme/widget/-/");
    }

    @Test
    void rcloneManagesFilesOverWebDav() throws IOException {
        Path served = Scratch.directory("webdav");
        Files.writeString(home.resolve("note"), "some text");
        String writer = token("Full access");
        String reader = token("Read only");

        try (Child unused = startWebDav(served)) {
            rclone(writer, "mkdir", ":webdav:docs").successfulOutput();
            assertThat(served.resolve("docs")).isDirectory();
            rclone(writer, "copyto", "note", ":webdav:docs/first").successfulOutput();
            // Without these words, rclone has fallen back on downloading and uploading.
            assertThat(rclone(writer, "copyto", "-v", ":webdav:docs/first", ":webdav:docs/a copy")
                            .successfulOutput())
                    .contains("Copied (server-side copy)");
            assertThat(rclone(writer, "moveto", "-v", ":webdav:docs/first", ":webdav:old/100% moved")
                            .successfulOutput())
                    .contains("Moved (server-side)");

            assertRefused(rclone(reader, "moveto", ":webdav:docs/a copy", ":webdav:docs/taken"), "403");
            assertThat(rclone(reader, "lsf", "-R", "--files-only", ":webdav:")
                            .successfulOutput()
                            .lines())
                    .containsExactlyInAnyOrder("docs/a copy", "old/100% moved");
        }

        assertThat(served.resolve("docs/a copy")).hasContent("some text");
        assertThat(served.resolve("old/100% moved")).hasContent("some text");
    }

    private Child startVerdaccio() throws IOException {
        Path program = Programs.nodeProject("registry").resolve("node_modules/verdaccio/bin/verdaccio");
        Path directory = Scratch.directory("verdaccio");
        int port = Ports.free();
        // With no uplinks it asks no other registry. Latchkey decides who may do what.
        Files.writeString(directory.resolve("config.yaml"), """
                listen: 127.0.0.1:%d
                url_prefix: %s/
                storage: ./storage
                web: { enable: false }
                uplinks: {}
                packages:
                  "@acme/*": { access: $all, publish: $all }
                """.formatted(port, api.rest()));
        var environment = Map.of("VERDACCIO_PUBLIC_URL", server.url());
        Child verdaccio =
                Programs.start(directory, environment, "node", program.toString(), "--config", "./config.yaml");
        Ports.awaitListening(port);
        setUpstream("http://127.0.0.1:" + port);
        return verdaccio;
    }

    private Child startWebDav(Path served) {
        int port = Ports.free();
        // A listing names files by their paths, in a body that the proxy does not read. So both use the same path.
        String[] command = {"serve", "webdav", served.toString(), "--addr=127.0.0.1:" + port, "--baseurl=" + api.rest()
        };
        Child webDav = Programs.start(home, Map.of(), join(rcloneCommand(), command));
        Ports.awaitListening(port);
        setUpstream("http://127.0.0.1:" + port + api.rest());
        return webDav;
    }

    private Result git(Path directory, String... arguments) {
        var environment = Map.of(
                "GIT_CONFIG_GLOBAL", "/dev/null",
                "GIT_CONFIG_NOSYSTEM", "1",
                "GIT_TERMINAL_PROMPT", "0",
                "no_proxy", "127.0.0.1");
        var command = List.of(
                Programs.require("git").toString(), "-c", "user.name=Test", "-c", "user.email=test@example.com");
        return Programs.run(directory, environment, join(command, arguments));
    }

    /** Each run has an empty cache, so that whatever it installs has come through the proxy. */
    private Result npm(Path directory, String token, String... arguments) throws IOException {
        Path settings =
                Files.writeString(home.resolve("npmrc"), proxy.replace("http:", "") + "/:_authToken=" + token + "\n");
        var command = List.of(
                Programs.require("npm").toString(),
                "--registry=" + proxy + "/",
                "--userconfig=" + settings,
                "--globalconfig=" + home.resolve("no-npmrc"),
                "--cache=" + Scratch.directory("npm-cache"),
                "--noproxy=127.0.0.1",
                "--fetch-retries=0",
                "--omit-lockfile-registry-resolved=false",
                "--no-audit",
                "--no-update-notifier");
        return Programs.run(directory, Map.of(), join(command, arguments));
    }

    private Result rclone(String token, String... arguments) {
        var environment = Map.of(
                "RCLONE_WEBDAV_URL",
                proxy + "/",
                "RCLONE_WEBDAV_BEARER_TOKEN",
                token,
                "RCLONE_RETRIES",
                "1",
                "RCLONE_LOW_LEVEL_RETRIES",
                "1");
        return Programs.run(home, environment, join(rcloneCommand(), arguments));
    }

    private List<String> rcloneCommand() {
        return List.of(Programs.require("rclone").toString(), "--config=/dev/null", "--cache-dir=" + home);
    }

    private String token(String role) {
        return api.createToken(Map.of("roles", List.of(role))).value();
    }

    private void setUpstream(String url) {
        server.admin()
                .request()
                .body(Map.of("upstream", url))
                .patch(api.adminPath())
                .then()
                .statusCode(200);
    }

    private static String[] join(List<String> command, String... arguments) {
        return Stream.concat(command.stream(), Stream.of(arguments)).toArray(String[]::new);
    }

    private static void assertRefused(Result result, String reason) {
        assertThat(result.exitCode()).as(result.output()).isNotZero();
        assertThat(result.output()).contains(reason);
    }
}
