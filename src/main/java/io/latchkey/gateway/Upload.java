package io.latchkey.gateway;

import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.impl.HttpClientConnection;
import io.vertx.core.streams.ReadStream;
import org.jspecify.annotations.Nullable;

/** A request's body on its way to the upstream. */
final class Upload implements ReadStream<Buffer> {
    private final HttpServerRequest request;
    private final HttpClientRequest outbound;
    private final long length;
    private final Runnable onProgress;

    /** A length below zero is unknown. */
    Upload(HttpServerRequest request, HttpClientRequest outbound, long length, Runnable onProgress) {
        this.request = request;
        this.outbound = outbound;
        this.length = length;
        this.onProgress = onProgress;
    }

    static boolean isPossible(HttpServerRequest request) {
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null) {
            return !length.equals("0");
        }
        // HTTP/2 need not announce a body.
        return request.version() == HttpVersion.HTTP_2
                ? !request.method().equals(HttpMethod.GET)
                        && !request.method().equals(HttpMethod.HEAD)
                        && !request.isEnded()
                : request.headers().contains(HttpHeaders.TRANSFER_ENCODING);
    }

    @Override
    public Upload handler(@Nullable Handler<Buffer> handler) {
        request.handler(handler == null ? null : piece -> pass(piece, handler));
        return this;
    }

    private void pass(Buffer piece, Handler<Buffer> handler) {
        // A write to a connection that has just closed would have the library reset it from inside Netty's encoder.
        if (piece.length() == 0
                || !((HttpClientConnection) outbound.connection()).channel().isActive()) {
            return;
        }
        // Only now is it certain that an HTTP/2 request has a body.
        if (length < 0 && !outbound.isChunked()) {
            outbound.setChunked(true);
        }
        onProgress.run();
        handler.handle(piece);
    }

    @Override
    public Upload exceptionHandler(@Nullable Handler<Throwable> handler) {
        request.exceptionHandler(handler);
        return this;
    }

    @Override
    public Upload endHandler(@Nullable Handler<Void> handler) {
        request.endHandler(handler);
        return this;
    }

    @Override
    public Upload pause() {
        request.pause();
        return this;
    }

    @Override
    public Upload resume() {
        request.resume();
        return this;
    }

    @Override
    public Upload fetch(long amount) {
        request.fetch(amount);
        return this;
    }
}
