package io.latchkey.gateway;

import static io.latchkey.gateway.Backend.await;
import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The proxy's connections: HTTP versions, framing, pooling and failures. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProxyTransportIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin()
            .createApi(Map.of("upstream", backend.url() + "/svc/{version}", "versions", List.of("v1", "v2")));
    private final String token =
            api.createToken(Map.of("roles", List.of("Full access"))).value();

    @AfterAll
    void stop() {
        backend.close();
    }

    @Test
    void upstreamConnectionsAreReused() throws IOException {
        backend.take();
        try (var http = new RawHttp(server.port())) {
            for (int i = 0; i < 5; i++) {
                http.sendHead("GET", api.rest() + "/a", bearer(token));
                assertThat(http.read().status()).isEqualTo(200);
            }
        }
        assertThat(backend.take().stream().map(Backend.Seen::peerPort).distinct())
                .hasSize(1);
    }

    @Test
    void pipelinedRequestsKeepTheirBodies() throws IOException {
        try (var http = new RawHttp(server.port())) {
            String head = " " + api.rest() + "/a HTTP/1.1\r\nHost: a\r\n" + bearer(token) + "\r\n";
            http.send("GET" + head + "\r\nPOST" + head + "Content-Length: 3\r\n\r\none" + "PUT" + head
                    + "Transfer-Encoding: Chunked\r\n\r\n3\r\ntwo\r\n0\r\n\r\n");
            assertThat(List.of(
                            http.read().body(), http.read().body(), http.read().body()))
                    .containsExactly("", "one", "two");
        }
    }

    @Test
    void onlyAnAllowedClientIsToldToContinue() throws IOException {
        String[] expecting = {"Expect: 100-continue", "Content-Length: 4"};
        assertThat(RawHttp.call(server.port(), "PUT", api.rest() + "/a", expecting)
                        .status())
                .isEqualTo(401);
        try (var http = new RawHttp(server.port())) {
            http.sendHead("PUT", api.rest() + "/a", with(expecting, bearer(token)));
            assertThat(http.read().status()).isEqualTo(100);
            http.send("body");
            assertThat(http.read().body()).isEqualTo("body");
        }
        assertThat(call("POST", "/a", "Transfer-Encoding: gzip, chunked").status())
                .isEqualTo(400);
    }

    @Test
    void anHttp2BodyNeedsNoLength() {
        HttpClient client = http2Client();
        for (String body : List.of("streamed", "")) {
            var echo = client.request(HttpMethod.POST, server.port(), "127.0.0.1", api.rest() + "/a")
                    .compose(request -> {
                        request.putHeader("X-API-Key", token)
                                .putHeader("Cookie", List.<String>of("a=1", "b=2"))
                                .setChunked(true)
                                .sendHead();
                        request.end(body);
                        return request.response().compose(HttpClientResponse::body);
                    });
            assertThat(await(echo).toString()).isEqualTo(body);
            assertThat(backend.last().headers().getAll("Cookie")).containsExactly("a=1; b=2");
        }
        await(client.close());
    }

    @Test
    void anHttp2PathCannotBreakTheRequestLine() {
        HttpClient client = http2Client();
        backend.take();

        var reply = client.request(HttpMethod.GET, server.port(), "127.0.0.1", api.rest() + "/a?x HTTP/1.0")
                .compose(request -> request.putHeader("X-API-Key", token).send());

        assertThat(await(reply).statusCode()).isEqualTo(400);
        assertThat(backend.take()).isEmpty();
        await(client.close());
    }

    @Test
    void anHttp10ClientGetsAStreamToo() throws IOException {
        backend.on(
                "/svc/v1/unending",
                request -> request.response().setChunked(true).write("first"));
        backend.on(
                "/svc/v1/chunks", request -> request.response().setChunked(true).end("all"));
        try (var open = new RawHttp(server.port());
                var whole = new RawHttp(server.port())) {
            open.send("GET " + api.rest() + "/unending HTTP/1.0\r\n" + bearer(token) + "\r\n\r\n");
            assertThat(open.readHead().status()).isEqualTo(200);
            assertThat(open.socket().getInputStream().readNBytes(5)).asString().isEqualTo("first");
            whole.send("GET " + api.rest() + "/chunks HTTP/1.0\r\nConnection: keep-alive\r\n" + bearer(token)
                    + "\r\n\r\n");
            assertThat(whole.read().body()).isEqualTo("all");
        }
    }

    @Test
    void aDroppedConnectionIsRetriedOnlyWhereThatIsSafe() {
        var calls = new AtomicInteger();
        backend.on("/svc/v1/flaky", request -> {
            if (calls.incrementAndGet() % 2 == 1) {
                request.connection().close();
            } else {
                request.response().end();
            }
        });

        assertThat(call("GET", "/flaky").status()).isEqualTo(200);
        assertThat(call("POST", "/flaky").errorCode()).isEqualTo(5021);
        assertThat(calls).hasValue(3);
    }

    @Test
    void aStreamsHeadDoesNotWaitForItsFirstEvent() throws IOException {
        backend.on(
                "/svc/v1/quiet", request -> request.response().setChunked(true).write(""));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/quiet", bearer(token));
            assertThat(http.readHead().status()).isEqualTo(200);
        }
    }

    @Test
    void aReplyWithoutABodyLeavesTheConnectionUsable() throws IOException {
        backend.on(
                "/svc/v1/same", request -> request.response().setStatusCode(304).end());
        backend.on(
                "/svc/v1/unsized",
                request -> request.response().setChunked(true).end());
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/same", bearer(token));
            assertThat(http.readHead().status()).isEqualTo(304);
            http.sendHead("HEAD", api.rest() + "/unsized", bearer(token));
            assertThat(http.readHead().status()).isEqualTo(200);
            http.sendHead("GET", api.rest() + "/a", bearer(token));
            assertThat(http.read().status()).isEqualTo(200);
        }
    }

    @Test
    void aReplyMayComeBeforeTheBodyHasGone() throws IOException {
        backend.on(
                "/svc/v1/early",
                request -> request.response().setStatusCode(413).end("too much"));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("POST", api.rest() + "/early", bearer(token), "Content-Length: 1000001");
            http.send("x");
            assertThat(http.read().body()).isEqualTo("too much");
            http.send("x".repeat(1_000_000));
            http.sendHead("GET", api.rest() + "/a", bearer(token));
            assertThat(http.read().status()).isEqualTo(200);
        }
    }

    @Test
    void anUpstreamThatIsDownIsA502() {
        TestApi down = server.admin().createApi(Map.of("upstream", "http://127.0.0.1:" + Ports.free()));
        String key = down.createToken(Map.of("roles", List.of("Read only"))).value();

        Reply reply = RawHttp.call(server.port(), "GET", down.rest() + "/a", bearer(key));

        assertThat(reply.errorCode()).isEqualTo(5021);
        assertThat(reply.body()).doesNotContain("127.0.0.1");
    }

    private static HttpClient http2Client() {
        return Backend.VERTX.createHttpClient(
                new HttpClientOptions().setProtocolVersion(HttpVersion.HTTP_2).setHttp2ClearTextUpgrade(false));
    }

    private Reply call(String method, String resource, String... headers) {
        return RawHttp.call(server.port(), method, api.rest() + resource, with(headers, bearer(token)));
    }
}
