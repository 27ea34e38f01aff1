package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.WEB_SOCKET;
import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PfxOptions;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The proxy in a server with a 128 MB heap, a short time-out and a certificate authority of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("FutureReturnValueIgnored") // A failure in the back end shows as a wrong or missing reply.
class ProxyLimitsIT {
    private static final int MEGABYTE = 1 << 20;

    /** How long a reader stands still. Without back-pressure, more than the heap piles up meanwhile. */
    private static final long STALL_MILLIS = 1500;

    private final Path keys = createCertificate();
    private final Server server = Server.builder()
            .jvmOption("-Xms32m")
            .jvmOption("-Xmx128m")
            .env("LATCHKEY_PROXY_REPLY_TIMEOUT", "3s")
            .env("LATCHKEY_PROXY_CA_FILE", keys.resolve("ca.pem").toString())
            .start();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin().createApi(Map.of("upstream", backend.url()));
    private final String token =
            bearer(api.createToken(Map.of("roles", List.of("Full access"))).value());
    private final byte[] block = new byte[MEGABYTE];

    ProxyLimitsIT() {
        new Random(1).nextBytes(block);
    }

    @AfterAll
    void stop() {
        server.close();
        backend.close();
        assertThat(server.log())
                .doesNotContain(
                        "OutOfMemory",
                        "OutOfDirectMemory",
                        "ERROR",
                        "Stream reset",
                        "refCnt",
                        "Timed out waiting for graceful shutdown");
    }

    @Test
    void aGigabyteGoesUpToASlowReader() throws IOException {
        backend.on(
                "/upload",
                request -> readSlowly(request, 1024)
                        .thenAccept(sum -> request.response().end(sum.toString())));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("PUT", api.rest() + "/upload", token, "Content-Length: " + 1024 * MEGABYTE);
            write(http, 1024);
            assertThat(http.read().body()).isEqualTo(Long.toString(checksum(1024)));
        }
    }

    @Test
    void aGigabyteComesDownToASlowReader() throws Exception {
        backend.on(
                "/download",
                request -> pour(request.response().putHeader("Content-Length", "" + 1024 * MEGABYTE), 1024));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/download", token);
            assertThat(http.readHead().status()).isEqualTo(200);
            assertThat(readSlowly(http, 1024)).isEqualTo(checksum(1024));
        }
    }

    @Test
    void aWebSocketHasBackPressureBothWays() throws Exception {
        var received = new CompletableFuture<Long>();
        backend.on(
                "/socket",
                request -> request.toNetSocket()
                        .onSuccess(socket -> readSlowly(socket, 300).thenAccept(sum -> {
                            received.complete(sum);
                            pour(socket, 300);
                        })));
        try (var http = new RawHttp(server.port())) {
            http.sendHead("GET", api.rest() + "/socket", with(WEB_SOCKET, token));
            assertThat(http.readHead().status()).isEqualTo(101);
            write(http, 300);
            assertThat(received.get(60, SECONDS)).isEqualTo(checksum(300));
            assertThat(readSlowly(http, 300)).isEqualTo(checksum(300));
        }
    }

    @Test
    void aSilentUpstreamIsA504ButAQuietStreamStaysOpen() throws IOException {
        backend.on("/silent", request -> {});
        backend.on("/quiet", request -> {
            request.response().setChunked(true).write("early, ");
            Backend.VERTX.setTimer(3600, late -> request.response().end("late"));
        });
        try (var quiet = new RawHttp(server.port())) {
            quiet.sendHead("GET", api.rest() + "/quiet", token);
            assertThat(RawHttp.call(server.port(), "GET", api.rest() + "/silent", token)
                            .errorCode())
                    .isEqualTo(5041);
            assertThat(quiet.read().body()).isEqualTo("early, late");
        }
    }

    /** The log, read after the server has stopped, shows whether these left anything behind. */
    @Test
    void brokenExchangesLeaveTheProxyWhole() throws IOException {
        backend.on(
                "/cut",
                request -> request.response()
                        .setChunked(true)
                        .write("half")
                        .onSuccess(sent -> request.connection().close()));
        backend.on("/page", request -> request.response().end("page"));
        for (int i = 0; i < 300; i++) {
            try (var impatient = new RawHttp(server.port())) {
                impatient.socket().setSoLinger(true, 0);
                impatient.sendHead("GET", api.rest() + "/page", token);
                assertThat(impatient.read().body()).isEqualTo("page");
                impatient.sendHead("GET", api.rest() + "/page", token);
            }
        }
        assertThatThrownBy(() -> RawHttp.call(server.port(), "GET", api.rest() + "/cut", token))
                .hasCauseInstanceOf(EOFException.class);
    }

    @Test
    void anHttpsUpstreamNeedsATrustedCertificateForItsName() {
        var key = new PfxOptions().setPath(keys.resolve("key.p12").toString()).setPassword("password");
        try (var secure = new Backend(new HttpServerOptions().setSsl(true).setKeyCertOptions(key))) {
            assertThat(get(server, "https://127.0.0.1:" + secure.port()).body()).contains("5021", "certificate");
            assertThat(get(Server.shared(), "https://localhost:" + secure.port())
                            .body())
                    .contains("5021", "certificate");
            assertThat(secure.take()).isEmpty();
            assertThat(get(server, "https://localhost:" + secure.port()).status())
                    .isEqualTo(200);
        }
    }

    private static Reply get(Server through, String upstream) {
        TestApi secured = through.admin().createApi(Map.of("upstream", upstream));
        return RawHttp.call(
                through.port(),
                "GET",
                secured.rest() + "/a",
                bearer(secured.createToken(Map.of("roles", List.of("Read only")))
                        .value()));
    }

    private void write(RawHttp http, int megabytes) throws IOException {
        for (int i = 0; i < megabytes; i++) {
            http.socket().getOutputStream().write(block);
        }
    }

    private void pour(WriteStream<Buffer> out, int megabytes) {
        if (megabytes == 0) {
            out.end();
        } else {
            out.write(Buffer.buffer(block))
                    .onSuccess(sent -> Backend.VERTX.runOnContext(next -> pour(out, megabytes - 1)));
        }
    }

    private static long readSlowly(RawHttp http, int megabytes) throws Exception {
        Thread.sleep(STALL_MILLIS);
        var sum = new CRC32();
        byte[] piece = new byte[MEGABYTE];
        for (int i = 0; i < megabytes; i++) {
            sum.update(piece, 0, http.socket().getInputStream().readNBytes(piece, 0, MEGABYTE));
        }
        return sum.getValue();
    }

    private static CompletableFuture<Long> readSlowly(ReadStream<Buffer> in, int megabytes) {
        var result = new CompletableFuture<Long>();
        var sum = new CRC32();
        var count = new AtomicLong();
        in.pause().handler(piece -> {
            sum.update(piece.getBytes());
            if (count.addAndGet(piece.length()) == (long) megabytes * MEGABYTE) {
                result.complete(sum.getValue());
            }
        });
        Backend.VERTX.setTimer(STALL_MILLIS, late -> in.resume());
        return result;
    }

    private long checksum(int megabytes) {
        var sum = new CRC32();
        for (int i = 0; i < megabytes; i++) {
            sum.update(block);
        }
        return sum.getValue();
    }

    private static Path createCertificate() {
        Path directory = Scratch.directory("keys");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        String[] store = {keytool, "-keystore", "key.p12", "-storepass", "password"};
        Programs.run(
                        directory,
                        Map.of(),
                        with(
                                store,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=localhost",
                                "-ext",
                                "san=dns:localhost"))
                .successfulOutput();
        Programs.run(directory, Map.of(), with(store, "-exportcert", "-rfc", "-file", "ca.pem"))
                .successfulOutput();
        return directory;
    }
}
