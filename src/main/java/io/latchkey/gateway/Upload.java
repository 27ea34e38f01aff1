package io.latchkey.gateway;

import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.streams.ReadStream;
import org.jspecify.annotations.Nullable;

/** A request's body, which reports each piece before passing it on. */
final class Upload implements ReadStream<Buffer> {
    private final HttpServerRequest request;
    private final Runnable beforePiece;

    Upload(HttpServerRequest request, Runnable beforePiece) {
        this.request = request;
        this.beforePiece = beforePiece;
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
        request.handler(
                handler == null
                        ? null
                        : piece -> {
                            if (piece.length() > 0) {
                                beforePiece.run();
                                handler.handle(piece);
                            }
                        });
        return this;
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
