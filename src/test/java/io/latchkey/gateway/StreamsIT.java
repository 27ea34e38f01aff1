package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.WEB_SOCKET;
import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerResponse;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Server-sent events and WebSockets through the proxy, and their end when the token loses its right. */
class StreamsIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend(new HttpServerOptions().addWebSocketSubProtocol("chat"));
    private final TestApi api = server.admin().createApi(Map.of("upstream", backend.url(), "urlTokenEnabled", true));
    private final TestApi.Token token =
            api.createToken(Map.of("roles", List.of("Full access"), "userIdentifier", "ann"));
    private final CompletableFuture<HttpServerResponse> events = new CompletableFuture<>();
    private final CompletableFuture<Boolean> backendSawClose = new CompletableFuture<>();
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    StreamsIT() {
        backend.on("/events", request -> {
            request.response().closeHandler(closed -> backendSawClose.complete(true));
            request.response()
                    .putHeader("Content-Type", "text/event-stream")
                    .setChunked(true)
                    .write("data: 1\n\n");
            events.complete(request.response());
        });
        backend.on(
                "/socket",
                request -> request.toWebSocket().onSuccess(socket -> {
                    socket.closeHandler(closed -> backendSawClose.complete(true));
                    socket.textMessageHandler(text -> {
                        socket.writeTextMessage("echo " + text);
                        if (text.equals("bye")) {
                            socket.close((short) 4000);
                        }
                    });
                    socket.writeTextMessage("welcome");
                }));
    }

    @AfterEach
    void stop() {
        backend.close();
    }

    @Test
    void eachEventArrivesAsItIsSentAndLeavingClosesTheUpstream() throws Exception {
        try (RawHttp stream = subscribe(bearer(token.value()))) {
            events.get().write("data: 2\n\n");
            assertThat(stream.chunk()).isEqualTo("data: 2\n\n");
        }
        assertThat(backendSawClose.get(10, SECONDS)).isTrue();
    }

    @Test
    void disablingTheTokenEndsItsStream() throws Exception {
        try (RawHttp stream = subscribe(bearer(token.value()))) {
            patch("/tokens/" + token.id(), Map.of("description", "changes no right"));
            Thread.sleep(500);
            events.get().write("data: 2\n\n");
            assertThat(stream.chunk()).isEqualTo("data: 2\n\n");

            patch("/tokens/" + token.id(), Map.of("active", false));
            assertEnds(stream);
        }
    }

    @Test
    void expiryEndsAStream() throws Exception {
        var brief = api.createToken(Map.of(
                "roles",
                List.of("Read only"),
                "expiration",
                Instant.now().plusSeconds(3).toString()));
        try (RawHttp stream = subscribe(bearer(brief.value()))) {
            assertEnds(stream);
        }
    }

    @Test
    void aBasicStreamEndsWithItsTokenAndDoesNotSignOnAgain() throws Exception {
        api.createUser("bob", "bob's password", "Read only");
        try (RawHttp stream = subscribe(RawHttp.basic("bob", "bob's password"))) {
            patch("/tokens/" + backend.last().headers().get("X-Auth-Token-Id"), Map.of("active", false));
            assertEnds(stream);
        }
    }

    @Test
    void aWebSocketCarriesMessagesAndItsCloseCode() throws Exception {
        WebSocket socket = connect();
        assertThat(socket.getSubprotocol()).isEqualTo("chat");
        assertThat(backend.last().target()).isEqualTo("/socket?room=1");
        assertThat(backend.last().headers().getAll("X-Auth-User")).containsExactly("ann");

        socket.sendText("bye", true).join();

        assertThat(heard.poll(10, SECONDS)).isEqualTo("echo bye");
        assertThat(heard.poll(10, SECONDS)).isEqualTo("closed 4000");
    }

    @Test
    void losingInsertClosesAWebSocket() throws Exception {
        connect();

        patch("/tokens/" + token.id(), Map.of("roles", List.of("Read only")));

        assertThat(heard.poll(10, SECONDS)).startsWith("closed");
        assertThat(backendSawClose.get(10, SECONDS)).isTrue();
    }

    @Test
    void leavingAWebSocketClosesTheUpstream() throws Exception {
        connect().abort();

        assertThat(backendSawClose.get(10, SECONDS)).isTrue();
    }

    @Test
    void aDeclinedUpgradeIsAnOrdinaryReplyAndOpensNoTunnel() throws IOException {
        backend.on("/full", request -> request.response().setStatusCode(409).end("room is full"));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/full", with(WEB_SOCKET, bearer(token.value())));
            RawHttp.Reply reply = http.read();
            assertThat(reply.status()).isEqualTo(409);
            assertThat(reply.body()).isEqualTo("room is full");

            http.sendHead("GET", api.rest() + "/a");
            assertThat(http.read().status()).isEqualTo(401);
            http.sendHead("GET", api.rest() + "/a", bearer(token.value()));
            assertThat(http.read().status()).isEqualTo(200);
        }
    }

    private RawHttp subscribe(String credential) throws IOException {
        var http = new RawHttp(server.port());
        http.sendHead("GET", api.rest() + "/events", credential);
        assertThat(http.readHead().status()).isEqualTo(200);
        assertThat(http.chunk()).isEqualTo("data: 1\n\n");
        return http;
    }

    private void assertEnds(RawHttp stream) throws Exception {
        assertThatThrownBy(stream::chunk).isInstanceOf(EOFException.class);
        assertThat(backendSawClose.get(10, SECONDS)).isTrue();
    }

    private WebSocket connect() throws InterruptedException {
        URI uri = URI.create(
                "ws://127.0.0.1:" + server.port() + api.rest() + "/socket?auth=" + token.value() + ":1&room=1");
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .subprotocols("chat")
                .header("X-Auth-User", "forged")
                .buildAsync(uri, new Recorder())
                .join();
        assertThat(heard.poll(10, SECONDS)).isEqualTo("welcome");
        return socket;
    }

    private void patch(String item, Map<String, ?> fields) {
        server.admin()
                .request()
                .body(fields)
                .patch(api.adminPath() + item)
                .then()
                .statusCode(200);
    }

    private final class Recorder implements WebSocket.Listener {
        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            heard.add(text.toString());
            socket.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
            heard.add("closed " + code);
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            heard.add("closed by " + error);
        }
    }
}
