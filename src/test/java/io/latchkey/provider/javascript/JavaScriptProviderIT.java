package io.latchkey.provider.javascript;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.startsWith;

import io.latchkey.provider.SignOns;
import io.latchkey.provider.javascript.MockHttp.Reply;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaScriptProviderIT {
    private static final String PASSWORD = "ann's first password";
    private static final String NEW_PASSWORD = "ann's second password";

    private final Server server = Server.shared();

    @AutoClose
    private final UserService service = new UserService();

    @AutoClose("shutdownNow")
    private final ExecutorService callers = Executors.newCachedThreadPool();

    @BeforeEach
    void addUser() {
        service.passwords.put("ann", PASSWORD);
    }

    @Test
    void signsOnWithWhatTheScriptReturns() {
        SignOns api = create(server, Map.of());

        String token = api.signOn("ann", PASSWORD)
                .then()
                .statusCode(200)
                .body("email", equalTo("ann@example.org"))
                .body("lastLogin.datetime", equalTo("1970-01-01T00:00:00.000Z"))
                .extract()
                .path("apikey");

        api.whoami(token)
                .then()
                .statusCode(200)
                .body("roleNames", contains("Read only"))
                .body("globals", equalTo(Map.of("region", "EU", "tier", "2")));
        api.signOn("ann", "wrong").then().statusCode(401).body("errorMessage", containsString("Who are you?"));
        server.request()
                .get(api.api().rest() + "/@login_info")
                .then()
                .body("fields.display", contains("Badge", "Code"))
                .body("links.display", contains("Forgot it?"));
    }

    @Test
    void aScriptThatImplementsPasswordChangeEndsEarlierTokens() {
        SignOns api = create(server, Map.of("changes", "yes"));
        String earlier = api.api().signOn("ann", PASSWORD);
        api.basic("ann", PASSWORD).then().statusCode(200);

        api.changePassword("ann", PASSWORD, NEW_PASSWORD).then().statusCode(200).body("passwordChanged", equalTo(true));

        api.whoami(earlier).then().statusCode(401);
        api.basic("ann", PASSWORD).then().statusCode(401);
        api.basic("ann", NEW_PASSWORD).then().statusCode(200);
    }

    @Test
    void aScriptThatIgnoresPasswordChangeJustSignsOn() {
        SignOns api = create(server, Map.of());
        String earlier = api.api().signOn("ann", PASSWORD);

        api.changePassword("ann", PASSWORD, NEW_PASSWORD)
                .then()
                .statusCode(200)
                .body("passwordChanged", equalTo(false));

        api.whoami(earlier).then().statusCode(200);
        api.signOn("ann", NEW_PASSWORD).then().statusCode(401);
    }

    @Test
    void aShortLifetimeMakesBasicAskAgain() {
        SignOns lasting = create(server, Map.of("lifetime", "3600"));
        SignOns brief = create(server, Map.of("lifetime", "0.8"));
        lasting.basic("ann", PASSWORD).then().statusCode(200);
        Object firstToken =
                brief.basic("ann", PASSWORD).then().statusCode(200).extract().path("tokenId");

        await().until(() -> !firstToken.equals(
                brief.basic("ann", PASSWORD).then().statusCode(200).extract().path("tokenId")));
        lasting.basic("ann", PASSWORD).then().statusCode(200);

        assertThat(service.http.requests)
                .as("once for the lasting token, twice for the brief")
                .hasSize(3);
    }

    @Test
    void overlappingSignOnsKeepTheirOwnGlobals() {
        Phaser allInside = new Phaser(4);
        service.http.on("/meet/check", request -> {
            allInside.arriveAndAwaitAdvance();
            return Reply.of(200, "{\"roles\": []}");
        });
        SignOns api = create(server, Map.of("url", service.http.url() + "/meet"));

        var signOns = Stream.of("a", "b", "c", "d")
                .map(name -> CompletableFuture.supplyAsync(
                        () -> api.signOn(name, PASSWORD).<String>path("userIdentifier"), callers))
                .toList();

        assertThat(signOns).extracting(CompletableFuture::join).containsExactly("a", "b", "c", "d");
    }

    @Test
    void aBrokenScriptIsRefusedWhenSavedAndTheOldOneStays() {
        SignOns api = create(server, Map.of());

        api.saveSettings(Map.of("script", "var a;\n\nvar b = ;"))
                .then()
                .statusCode(400)
                .body("errorMessage", containsString("line 3: syntax error"));
        api.saveSettings(Map.of("lifetime", "soon"))
                .then()
                .statusCode(400)
                .body("field", equalTo("provider.settings.lifetime"));

        api.signOn("ann", PASSWORD).then().statusCode(200);
    }

    @Test
    void itsSettingsAreDescribedAndAScriptsSecretsAreWriteOnly() {
        SignOns api = create(server, Map.of("pin", "pin-of-the-service"));

        server.admin()
                .request()
                .get("/providers")
                .then()
                .body(
                        "items.find { it.type == 'javascript' }.settings.name",
                        hasItems("script", "createFunction", "allowedHosts"));
        assertThat(api.read().asString())
                .contains(service.http.url())
                .doesNotContain("pin-of-the-service", UserService.KEY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            throw new Error('broken')                       | line 1: Error: broken
            return 42                                       | authenticate must return
            Java.type('java.util.Hashtable')                | Use the LDAP provider
            for (;;) {}                                     | of processor time
            var a = []; for (;;) a.push('x'.repeat(1000))   | allocated more than
            (function f() { [1].forEach(f); })()            | maximum stack depth
            """)
    void aFaultGives503AndNoToken(String body, String logged) {
        SignOns api = SignOns.create(server, "javascript", Map.of("script", Scripts.around(body)));

        api.signOn("ann", PASSWORD).then().statusCode(503).body("errorCode", equalTo(5031));

        assertThat(api.tokenCount()).isZero();
        assertThat(server.log()).contains(logged);
    }

    @Test
    void guessingIsBoundedWhenTheScriptThrowsOnAWrongPassword() {
        String script = Scripts.around("if (payload.password != 'right') throw 'no'; return {roleNames: []};");
        SignOns api = SignOns.create(server, "javascript", Map.of("script", script));
        api.basic("ann", "right").then().statusCode(200);

        for (int i = 0; i < 5; i++) {
            api.signOn("ann", "guess " + i).then().statusCode(503);
            api.basic("ann", "guess " + i).then().statusCode(503);
        }

        api.signOn("ann", "right").then().statusCode(429);
        api.signOn("bob", "right").then().statusCode(200);
    }

    @Test
    void anOutageThatTheScriptDoesNotCatchBlocksNobody() {
        String script = Scripts.around("SysUtility.restGet('" + service.http.url() + "', null, null);");
        SignOns api =
                SignOns.create(server, "javascript", Map.of("script", script, "allowedHosts", service.http.host()));
        service.close();

        for (int i = 0; i < 11; i++) {
            api.signOn("ann", PASSWORD).then().statusCode(503);
        }
    }

    @Test
    void aSignOnWithoutAUserNameGetsAToken() {
        String script = Scripts.around("out.println('checking');"
                + " return payload.code == 7 ? {roleNames: ['Read only']} : {errorMessage: 'no'};");
        SignOns api = SignOns.create(server, "javascript", Map.of("script", script));

        String token = new Protocol(server, api.api().rest())
                .authenticate(Map.of("code", 7))
                .then()
                .statusCode(200)
                .extract()
                .path("apikey");

        api.whoami(token).then().body("roleNames", contains("Read only"), "userIdentifier", startsWith("unnamed-"));
    }

    @ParameterizedTest
    @CsvSource({"SysUtility.checkBadge", "Java.type"})
    void aMissingFunctionThatTheScriptCatchesIsLogged(String function) {
        String script = Scripts.around("try { " + function + "('x'); } catch (e) { return {errorMessage: 'no'}; }");
        SignOns api = SignOns.create(server, "javascript", Map.of("script", script));

        api.signOn("ann", PASSWORD).then().statusCode(401);

        assertThat(server.log()).contains(api.api().name() + " refused a sign-on after it called " + function);
    }

    @Test
    void anOutageThatTheScriptCatchesIsStill503() {
        SignOns api = create(server, Map.of());
        service.close();

        api.signOn("ann", PASSWORD).then().statusCode(503);
    }

    @Test
    void whatAScriptPrintsReachesTheDebugLogMasked() {
        String debug = "-Dquarkus.log.category.\"io.latchkey.provider.javascript\".level=DEBUG";
        try (Server verbose = Server.builder().jvmOption(debug).start()) {
            create(verbose, Map.of())
                    .changePassword("ann", PASSWORD, NEW_PASSWORD)
                    .then()
                    .statusCode(200);

            assertThat(verbose.log())
                    .contains("\"username\":\"ann\",\"password\":\"***\",\"new_password\":\"***\"} with ***")
                    .doesNotContain(PASSWORD, NEW_PASSWORD, UserService.KEY);
        }
    }

    @Test
    void aServerWithASmallHeapOutlivesGreedyScripts() {
        String rope = "var s = 'x'; for (var i = 0; i < 30; i++) s += s; s.indexOf('y');";
        try (Server small =
                Server.builder().jvmOption("-Xms128m").jvmOption("-Xmx128m").start()) {
            SignOns sound = create(small, Map.of());
            for (String greedy : List.of(rope, "var a = []; for (;;) a.push('x'.repeat(1000));")) {
                SignOns api = SignOns.create(small, "javascript", Map.of("script", Scripts.around(greedy)));
                var signOns = Stream.generate(() -> CompletableFuture.supplyAsync(
                                () -> api.signOn("ann", PASSWORD).statusCode(), callers))
                        .limit(16)
                        .toList();

                sound.signOn("ann", PASSWORD).then().statusCode(200);
                assertThat(signOns).extracting(CompletableFuture::join).containsOnly(503);
                api.saveSettings(Map.of("script", greedy)).then().statusCode(400);
            }
            sound.signOn("ann", PASSWORD).then().statusCode(200);
            assertThat(small.log())
                    .contains("more memory than there is", "allocated more than 16 MB")
                    .doesNotContain("OutOfMemoryError");
        }
    }

    private SignOns create(Server on, Map<String, String> more) {
        return SignOns.create(on, "javascript", UserService.settings(service.http.host(), more));
    }
}
