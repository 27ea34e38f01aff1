package io.latchkey.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.util.concurrent.CompletableFuture;

/** Reads a bounded request body without holding a thread while a slow client sends it. */
public final class BodyReader {
    private BodyReader() {}

    /** Fails with a 413 as soon as the body is known to pass the limit. Call it on the request's event loop. */
    public static CompletableFuture<byte[]> read(HttpServerRequest request, int limit) {
        if (request.isEnded()) {
            return completedFuture(new byte[0]);
        }
        CompletableFuture<byte[]> result = new CompletableFuture<>();
        Buffer body = Buffer.buffer();
        // The HTTP server has already refused a length that is not a number.
        String declared = request.getHeader("Content-Length");
        if (declared != null && Long.parseLong(declared.strip()) > limit) {
            result.completeExceptionally(tooLarge(limit));
        } else if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            request.response().writeContinue();
        }
        request.handler(chunk -> {
            if (body.length() + chunk.length() > limit) {
                result.completeExceptionally(tooLarge(limit));
            } else if (!result.isDone()) {
                body.appendBuffer(chunk);
            }
        });
        request.exceptionHandler(failure -> result.completeExceptionally(
                Problem.badInput("The body did not arrive whole").exception()));
        request.endHandler(end -> result.complete(body.getBytes()));
        request.resume();
        return result;
    }

    private static ProblemException tooLarge(int limit) {
        return Problem.tooLarge("The body is larger than " + limit / 1024 + " KB")
                .exception();
    }
}
