package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What real clients and back ends do, through the proxy. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OrdinaryTrafficIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin().createApi(Map.of("upstream", backend.url()));
    private final String token = fullAccess(api);

    @AfterAll
    void stop() {
        backend.close();
    }

    @Test
    void aRefusedPathSaysWhichGrantWouldDo() {
        api.createRole("Projects", "projects/*", "read");
        Reply reply = RawHttp.call(
                server.port(),
                "GET",
                api.rest() + "/projects/grp%2Fapp",
                bearer(api.createToken(Map.of("roles", List.of("Projects"))).value()));

        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body()).contains("read on projects/**", "encoded separator");
        assertThat(reply.header("WWW-Authenticate"))
                .startsWith("Bearer error=\"insufficient_scope\", resource_metadata=");
    }

    @Test
    void aDestinationLeadsIntoTheUpstreamWhateverHostItNames() {
        assertThat(call("COPY", "/a", "Destination: https://other.test" + api.rest() + "/b%20c")
                        .status())
                .isEqualTo(200);
        assertThat(backend.last().headers().getAll("Destination")).containsExactly(backend.url() + "/b%20c");
        assertThat(call("COPY", "/a", "Destination: /rest/other/api/v1/b").status())
                .isEqualTo(403);
        assertThat(call("POST", "/a", "Destination: Paris").status()).isEqualTo(200);
        assertThat(backend.last().headers().get("Destination")).isEqualTo("Paris");
        assertThat(call("TRACE", "/a").status()).isEqualTo(403);
    }

    @Test
    void aTokenInBasicRunsNoHashAndAUserOfThatNameStillSignsOn() {
        TestApi own = server.admin().createApi();
        String value = fullAccess(own);
        Protocol client = new Protocol(server, own.rest());
        double signOns = server.metric("latchkey_sign_ons_total");

        for (String sent : List.of(value, "unknown")) {
            int expected = sent.equals(value) ? 200 : 401;
            client.whoami(Protocol.basic("__token__", sent)).then().statusCode(expected);
            client.whoami(Protocol.basic(sent, "")).then().statusCode(expected);
        }
        assertThat(server.metric("latchkey_sign_ons_total")).isEqualTo(signOns);

        own.createUser("__token__", "a-password", "Read only");
        Awaitility.await()
                .pollInterval(Duration.ofMillis(300))
                .until(() ->
                        client.whoami(Protocol.basic("__token__", "a-password")).statusCode() == 200);
        assertThat(client.whoami(Protocol.basic("__token__", value)).<List<String>>path("roleNames"))
                .containsExactly("Full access");
    }

    @Test
    void withAHeaderOfItsOwnAnApiLeavesAuthorizationToItsBackEnd() {
        TestApi kong = server.admin().createApi(Map.of("upstream", backend.url(), "credentialHeader", "apikey"));
        String key = fullAccess(kong);

        assertThat(RawHttp.call(
                                server.port(),
                                "GET",
                                kong.rest() + "/a",
                                "APIKEY: " + key,
                                "Authorization: Bearer theirs",
                                "X-API-Key: theirs too")
                        .status())
                .isEqualTo(200);
        assertThat(backend.last().headers().get("Authorization")).isEqualTo("Bearer theirs");
        assertThat(backend.last().headers().get("X-API-Key")).isEqualTo("theirs too");
        assertThat(backend.last().headers().toString()).doesNotContain(key);
        assertThat(RawHttp.call(server.port(), "GET", kong.rest() + "/a", bearer(key))
                        .body())
                .contains("4011", "no apikey header");
        assertThat(RawHttp.call(server.port(), "GET", kong.rest() + "/@whoami", "apikey: " + key, bearer("theirs"))
                        .status())
                .isEqualTo(200);
        assertThat(RawHttp.call(
                                server.port(),
                                "GET",
                                "/auth/test/" + kong.name() + "/envoy/a",
                                "apikey: " + key,
                                bearer("theirs"))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void theProxyAuthenticatesToItsBackEndWithHeadersThatNobodyCanRead() {
        TestApi own = server.admin()
                .createApi(Map.of(
                        "upstream",
                        backend.url(),
                        "upstreamHeaders",
                        Map.of("Authorization", "Bearer s3cret", "X-Tenant", "acme")));

        RawHttp.call(
                server.port(),
                "GET",
                own.rest() + "/a",
                bearer(fullAccess(own)),
                "X-Tenant: forged",
                "X_Tenant: forged",
                "Connection: X-Tenant");

        assertThat(backend.last().headers().getAll("Authorization")).containsExactly("Bearer s3cret");
        assertThat(backend.last().headers().getAll("X-Tenant")).containsExactly("acme");
        assertThat(backend.last().headers().toString()).doesNotContain("forged");
        assertThat(server.admin().request().get(own.adminPath()).asString())
                .contains("X-Tenant")
                .doesNotContain("s3cret");
        Protocol.assertProblem(
                server.admin()
                        .request()
                        .body(Map.of("upstream", "http://elsewhere.test"))
                        .patch(own.adminPath()),
                4001,
                "upstreamHeaders");
        server.admin()
                .request()
                .body(Map.of("upstream", backend.url() + "/v2"))
                .patch(own.adminPath())
                .then()
                .statusCode(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"credentialHeader\": \"Authorization\"}", "{\"credentialHeader\": \"X_Auth_User\"}",
                        "{\"credentialHeader\": \"api key\"}",
                "{\"upstreamHeaders\": {\"Content-Length\": \"1\"}}",
                        "{\"upstreamHeaders\": {\"X-A\": \"1\\r\\nX-B: 2\"}}",
                        "{\"upstreamHeaders\": {\"X-A\": \"1\", \"x-a\": \"2\"}}"
            })
    void aHeaderThatCannotWorkIsRefused(String patch) {
        Protocol.assertProblem(
                server.admin().request().body(patch).patch(api.adminPath()), 4001, patch.split("\"", -1)[1]);
    }

    @Test
    void interimRepliesAreSkipped() throws Exception {
        String interim = "HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n";
        try (var upstream =
                new CannedUpstream(interim + "HTTP/1.1 200 OK\r\nContent-Length: 4\r\nConnection: close\r\n\r\ndone")) {
            TestApi slow = server.admin().createApi(Map.of("upstream", upstream.url()));

            assertThat(RawHttp.call(server.port(), "GET", slow.rest() + "/a", bearer(fullAccess(slow)))
                            .body())
                    .isEqualTo("done");
        }
    }

    @Test
    void aBackEndThatRefusesAnUploadAndClosesIsHeard() throws Exception {
        try (var upstream = new CannedUpstream(
                "HTTP/1.1 413 Too Large\r\nContent-Length: 8\r\nConnection: close\r\n\r\ntoo much")) {
            TestApi strict = server.admin().createApi(Map.of("upstream", upstream.url()));
            String key = bearer(fullAccess(strict));
            byte[] body = new byte[4 << 20];
            for (int i = 0; i < 24; i++) {
                try (var http = new RawHttp(server.port())) {
                    http.sendHead("PUT", strict.rest() + "/a", key, "Content-Length: " + body.length);
                    http.socket().getOutputStream().write(body);

                    assertThat(http.read().body()).as("try " + i).isEqualTo("too much");
                }
            }
        }
    }

    @Test
    void theNextAddressOfANameIsTried() throws Exception {
        Path hosts = Files.writeString(
                Scratch.directory("hosts").resolve("hosts"), "127.0.0.1 localhost\n127.0.0.9 localhost\n");
        try (var upstream = new CannedUpstream("127.0.0.9", "HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n");
                Server own = Server.builder()
                        .jvmOption("-Djdk.net.hosts.file=" + hosts)
                        .start()) {
            TestApi named = own.admin().createApi(Map.of("upstream", "http://localhost:" + upstream.port()));
            String key = bearer(fullAccess(named));

            for (String method : List.of("POST", "GET")) {
                assertThat(RawHttp.call(own.port(), method, named.rest() + "/a", key)
                                .status())
                        .isEqualTo(204);
            }
        }
    }

    @Test
    void aLocationBuiltFromTheForwardedHostKeepsThePrefix() {
        backend.on(
                "/moved",
                request -> request.response()
                        .setStatusCode(302)
                        .putHeader("Location", "http://" + request.getHeader("X-Forwarded-Host") + "/here")
                        .putHeader("Set-Cookie", "cart=1; Path=/cart")
                        .end());

        Reply reply = call("GET", "/moved");

        assertThat(reply.header("Location")).isEqualTo("http://api.test" + api.rest() + "/here");
        assertThat(reply.header("Set-Cookie")).isEqualTo("cart=1; Path=" + api.rest() + "/cart");
    }

    @Test
    void http2HasTheLimitsOfHttp1() {
        var client = Backend.VERTX.createHttpClient(
                new HttpClientOptions().setProtocolVersion(HttpVersion.HTTP_2).setHttp2ClearTextUpgrade(false));
        BiFunction<Integer, Integer, Integer> status = (url, header) -> Backend.await(client.request(
                                HttpMethod.GET, server.port(), "127.0.0.1", api.rest() + "/@whoami?" + "a".repeat(url))
                        .compose(request -> request.putHeader("X-API-Key", token)
                                .putHeader("X-Long", "b".repeat(header))
                                .send()))
                .statusCode();

        assertThat(List.of(
                        status.apply(9000, 1),
                        status.apply(16_000, 19_000),
                        status.apply(17_000, 1),
                        status.apply(1, 21_000)))
                .containsExactly(200, 200, 414, 431);
        Backend.await(client.close());
    }

    @Test
    void theJdksClientCanExpectContinueAndStillUpgradesOtherwise() throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + api.rest() + "/a"))
                .header("X-API-Key", token)
                .timeout(Duration.ofSeconds(20));

        var posted = HttpClient.newHttpClient()
                .send(
                        request.copy()
                                .expectContinue(true)
                                .POST(HttpRequest.BodyPublishers.ofString("body"))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(posted.body()).isEqualTo("body");

        HttpClient.newHttpClient()
                .send(
                        request.copy().header("X-Tag", "1").header("X-Tag", "2").build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(backend.last().headers().getAll("X-Tag")).containsExactly("1", "2");

        assertThat(HttpClient.newHttpClient()
                        .send(request.build(), HttpResponse.BodyHandlers.ofString())
                        .version())
                .isEqualTo(HttpClient.Version.HTTP_2);
    }

    @Test
    void everyReplyHasADateAndAProxiedMessageItsVia() {
        Reply proxied = call("GET", "/a", "Via: 1.1 edge");

        assertThat(backend.last().headers().getAll("Via")).containsExactly("1.1 edge", "1.1 latchkey");
        assertThat(proxied.header("Via")).isEqualTo("1.1 latchkey");
        for (Reply reply : List.of(
                proxied,
                call("GET", "/@whoami"),
                call("GET", "/../a"),
                RawHttp.call(server.port(), "GET", "/console/"))) {
            assertThat(reply.headers().getAll("Date"))
                    .singleElement()
                    .asString()
                    .matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
        }
    }

    private Reply call(String method, String resource, String... headers) {
        return RawHttp.call(server.port(), method, api.rest() + resource, RawHttp.with(headers, bearer(token)));
    }

    private static String fullAccess(TestApi api) {
        return api.createToken(Map.of("roles", List.of("Full access"))).value();
    }
}
