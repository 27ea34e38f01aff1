package io.latchkey.proxy;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.impl.HttpClientConnection;

/** Copies a request's body to the upstream, no faster than the upstream reads. */
final class Upload {
    private final HttpServerRequest from;
    private final HttpClientRequest to;
    private final Runnable onProgress;
    private boolean running = true;

    private Upload(HttpServerRequest from, HttpClientRequest to, Runnable onProgress) {
        this.from = from;
        this.to = to;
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

    /** The request must have been paused since it arrived, and the outbound one must have its headers. */
    static Upload start(HttpServerRequest from, HttpClientRequest to, Runnable onProgress) {
        Upload upload = new Upload(from, to, onProgress);
        from.handler(upload::write).endHandler(end -> upload.end()).resume();
        return upload;
    }

    /** Whether the upstream is still to get some of the body. */
    boolean isRunning() {
        return running;
    }

    /** The rest of the body is thrown away, and the upstream is never told that it has all of it. */
    void stop() {
        running = false;
    }

    private void write(Buffer piece) {
        if (piece.length() == 0 || !canWrite()) {
            return;
        }
        // Only now is it certain that an HTTP/2 request has a body.
        if (!to.isChunked() && !to.headers().contains(HttpHeaders.CONTENT_LENGTH)) {
            to.setChunked(true);
        }
        onProgress.run();
        to.write(piece);
        if (running && to.writeQueueFull()) {
            from.pause();
            to.drainHandler(drained -> from.resume());
        }
    }

    private void end() {
        if (canWrite()) {
            to.end();
        }
        running = false;
    }

    // A write to a connection that has just closed would report its failure from inside Netty's encoder.
    private boolean canWrite() {
        return running && ((HttpClientConnection) to.connection()).channel().isActive();
    }
}
