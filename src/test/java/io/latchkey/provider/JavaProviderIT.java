package io.latchkey.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItems;

import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server that examples/java-provider builds. */
@Tag("jvm")
class JavaProviderIT {
    private static ExampleBuild build;

    @AutoClose("kill")
    private static Server server;

    @AutoClose("shutdownNow")
    private final ExecutorService callers = Executors.newCachedThreadPool();

    @BeforeAll
    static void buildAndStart() throws Exception {
        build = ExampleBuild.run();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        server = Server.builder()
                .env("LATCHKEY_PROVIDER_TIMEOUT", "5s")
                .command(List.of(
                        java, "-XX:TieredStopAtLevel=1", "-jar", build.jar().toString()))
                .start();
    }

    @Test
    void theExamplePassesThePublishedContract() {
        assertThat(build.output())
                .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0.*HtpasswdProviderTest");
    }

    @Test
    void itIsAWholeServerWithOneMoreProvider() {
        server.admin()
                .request()
                .get("/providers")
                .then()
                .body("items.type", hasItems("built-in", "javascript", "ldap", "htpasswd"))
                .body("items.find { it.type == 'htpasswd' }.settings.name", contains("file", "role"));
        server.request().get("/q/openapi").then().statusCode(200);
        server.request().get("/console/").then().statusCode(200);
    }

    @Test
    void servesSignOnBasicAndPasswordChange() throws Exception {
        Path file = Scratch.directory("htpasswd").resolve("users");
        Files.writeString(file, "ann:" + OpenBSDBCrypt.generate("first password".toCharArray(), new byte[16], 4));
        SignOns api = SignOns.create(server, "htpasswd", Map.of("file", file.toString()));

        String token = api.signOn("ann", "first password")
                .then()
                .statusCode(200)
                .extract()
                .path("apikey");
        api.whoami(token).then().statusCode(200).body("roleNames", contains("Read only"));
        api.basic("ann", "first password").then().statusCode(200).body("userIdentifier", equalTo("ann"));
        api.changePassword("ann", "first password", "short").then().statusCode(400);
        api.changePassword("ann", "first password", "second password")
                .then()
                .statusCode(200)
                .body("passwordChanged", equalTo(true));

        api.whoami(token).then().statusCode(401);
        api.basic("ann", "first password").then().statusCode(401);
        api.signOn("ann", "second password").then().statusCode(200);
        api.saveSettings(Map.of("file", "users"))
                .then()
                .statusCode(400)
                .body("field", equalTo("provider.settings.file"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws", "error", "fatal", "null", "nameless", "control", "expired", "globals", "opaque"})
    void aFaultGives503AndNoToken(String fault) {
        SignOns api = SignOns.create(server, "faulty", Map.of());

        api.signOn(fault, "password").then().statusCode(503).body("errorCode", equalTo(5031));
        api.basic(fault, "password").then().statusCode(503);

        assertThat(api.tokenCount()).isZero();
        api.signOn("sound", "password").then().statusCode(200);
    }

    @Test
    void aProviderThatHangsHoldsUpNothingElse() {
        SignOns stuck = SignOns.create(server, "faulty", Map.of());
        SignOns sameType = SignOns.create(server, "faulty", Map.of());
        TestApi builtIn = server.admin().createApi();
        builtIn.createUser("ann", "first password", "Read only");
        String unseenToken = stuck.api().createToken(Map.of()).value();

        var hanging = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> stuck.signOn("hangs", "password").statusCode(), callers))
                .limit(40)
                .toList();
        await().until(() -> server.log()
                        .lines()
                        .filter(line -> line.contains("faulty provider hangs"))
                        .count()
                >= 4);

        stuck.whoami(unseenToken).then().statusCode(200);
        sameType.signOn("sound", "password").then().statusCode(200);
        assertThat(builtIn.signOn("ann", "first password")).isNotEmpty();
        assertThat(server.log()).doesNotContain("libsodium could not be loaded");
        assertThat(hanging).as("all that was served while they hung").noneMatch(CompletableFuture::isDone);
        assertThat(CompletableFuture.anyOf(hanging.toArray(CompletableFuture<?>[]::new))
                        .join())
                .isEqualTo(503);
        assertThat(stuck.tokenCount()).isEqualTo(1);
    }
}
