package io.latchkey.proxy;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpServerResponse;
import java.util.function.Consumer;

/** Copies a reply's body to the client, no faster than the client reads. */
final class Download {
    private final HttpClientResponse from;
    private final HttpServerResponse to;
    private final Runnable onProgress;
    private long remaining;

    private Download(HttpClientResponse from, HttpServerResponse to, long length, Runnable onProgress) {
        this.from = from;
        this.to = to;
        this.onProgress = onProgress;
        this.remaining = length;
    }

    /**
     * Call it before the event loop reads more of the reply.
     *
     * @param length -1 if the reply does not state it
     * @param ended told whether the whole body arrived
     */
    static void start(
            HttpClientResponse from, HttpServerResponse to, long length, Runnable onProgress, Consumer<Boolean> ended) {
        from.handler(new Download(from, to, length, onProgress)::write);
        from.exceptionHandler(failure -> ended.accept(false));
        from.endHandler(end -> {
            if (!to.ended() && !to.closed()) {
                to.end();
            }
            ended.accept(true);
        });
    }

    private void write(Buffer chunk) {
        if (to.ended() || to.closed()) {
            return;
        }
        remaining -= chunk.length();
        if (remaining == 0) {
            // Ending with the last piece sends a small reply as one message.
            to.end(chunk);
            return;
        }
        onProgress.run();
        to.write(chunk);
        if (to.writeQueueFull()) {
            from.pause();
            to.drainHandler(drained -> from.resume());
        }
    }
}
