package io.latchkey.gateway;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A team's API. It records each request's head, and echoes the body unless a test has given the path a handler. */
final class Backend implements AutoCloseable {
    static final Vertx VERTX = Vertx.vertx();

    record Seen(String method, String target, MultiMap headers, int peerPort) {}

    private final List<Seen> seen = new CopyOnWriteArrayList<>();
    private final Map<String, Handler<HttpServerRequest>> handlers = new ConcurrentHashMap<>();
    private final HttpServer server;

    Backend() {
        this(new HttpServerOptions());
    }

    Backend(HttpServerOptions options) {
        options.setMaxHeaderSize(64 * 1024);
        server = await(
                VERTX.createHttpServer(options).requestHandler(this::handle).listen(0, "127.0.0.1"));
    }

    static <T> T await(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(120, TimeUnit.SECONDS)
                .join();
    }

    int port() {
        return server.actualPort();
    }

    String url() {
        return "http://127.0.0.1:" + port();
    }

    void on(String path, Handler<HttpServerRequest> handler) {
        handlers.put(path, handler);
    }

    /** The requests since the last call. */
    List<Seen> take() {
        List<Seen> taken = List.copyOf(seen);
        seen.clear();
        return taken;
    }

    Seen last() {
        return seen.get(seen.size() - 1);
    }

    private void handle(HttpServerRequest request) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap().addAll(request.headers());
        seen.add(new Seen(
                request.method().name(),
                request.uri(),
                headers,
                request.remoteAddress().port()));
        handlers.getOrDefault(request.path(), Backend::echo).handle(request);
    }

    private static void echo(HttpServerRequest request) {
        request.body().onSuccess(body -> request.response().end(body));
    }

    @Override
    public void close() {
        await(server.close());
    }
}
