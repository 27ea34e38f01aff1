package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.vertx.core.http.HttpServerResponse;
import java.io.EOFException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A request is decided and counted once, and one that was allowed gets its reply. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OnePassIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin().createApi(Map.of("upstream", backend.url()));

    @AfterAll
    void stop() {
        backend.close();
    }

    @Test
    void aRequestCountsOnceWhateverItsMethodsAndHoweverLongItIsOpen() throws Exception {
        backend.on(
                "/events",
                request -> request.response()
                        .putHeader("Content-Type", "text/event-stream")
                        .setChunked(true)
                        .write("data: 1\n\n"));
        String token = bearer(newToken().value());
        double before = server.metric("latchkey_checks_total");

        try (var stream = new RawHttp(server.port())) {
            stream.sendHead("GET", api.rest() + "/events?_method=PUT", token, "X-HTTP-Method-Override: DELETE");
            assertThat(stream.readHead().status()).isEqualTo(200);
            Thread.sleep(1500);
        }

        assertThat(server.metric("latchkey_checks_total") - before).isEqualTo(1);
    }

    @Test
    void aRequestThatCannotBeReadCountsOnceAsRefused() {
        String token = bearer(newToken().value());
        double before = server.metric("latchkey_checks_total", "outcome", "refused");

        RawHttp.call(server.port(), "GET", api.rest() + "/a/../b", token);
        RawHttp.call(server.port(), "GET", "/rest/test/absent/v1/a", token);
        RawHttp.call(server.port(), "GET", "/auth/test/" + api.name() + "/nginx", token);
        RawHttp.call(server.port(), "GET", "/rest/test/absent/v1/@whoami", token);

        assertThat(server.metric("latchkey_checks_total", "outcome", "refused") - before)
                .isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAllowedPostGetsItsReplyThoughItsTokenEndsMeanwhile(boolean headComesEarly) throws Exception {
        var working = new CompletableFuture<HttpServerResponse>();
        backend.on(
                "/orders",
                request -> request.body().onSuccess(body -> {
                    if (headComesEarly) {
                        request.response().setChunked(true).write("");
                    }
                    working.complete(request.response());
                }));
        TestApi.Token token = newToken();
        try (var http = new RawHttp(server.port())) {
            http.sendHead("POST", api.rest() + "/orders", bearer(token.value()), "Content-Length: 2");
            http.send("{}");
            HttpServerResponse reply = working.get(10, SECONDS);
            disable(token);
            Thread.sleep(1200);
            reply.end("committed");

            RawHttp.Reply received = http.read();
            assertThat(received.status()).isEqualTo(200);
            assertThat(received.body()).isEqualTo("committed");
        }
    }

    @Test
    void aLongUploadIsCutBeforeTheBackEndHasItAll() throws Exception {
        var whole = new CompletableFuture<Boolean>();
        var begun = new CompletableFuture<Boolean>();
        backend.on("/upload", request -> {
            request.body().onComplete(body -> whole.complete(body.succeeded()));
            begun.complete(true);
        });
        TestApi.Token token = newToken();
        try (var http = new RawHttp(server.port())) {
            http.sendHead("PUT", api.rest() + "/upload", bearer(token.value()), "Transfer-Encoding: chunked");
            http.send("4\r\nhalf\r\n");
            begun.get(10, SECONDS);
            disable(token);

            assertThat(http.read().errorCode()).isEqualTo(4012);
            assertThat(whole.get(10, SECONDS)).isFalse();
        }
    }

    @Test
    void aLongDownloadIsCut() throws Exception {
        backend.on("/download", request -> request.response().setChunked(true).write("first"));
        TestApi.Token token = newToken();
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/download", bearer(token.value()));
            http.readHead();
            assertThat(http.chunk()).isEqualTo("first");
            disable(token);

            assertThatThrownBy(http::chunk).isInstanceOf(EOFException.class);
        }
    }

    private TestApi.Token newToken() {
        return api.createToken(Map.of("roles", List.of("Full access")));
    }

    private void disable(TestApi.Token token) {
        new Protocol(server, api.rest()).disable(token.value()).then().statusCode(200);
    }
}
