package io.latchkey.proxy;

import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.util.AsciiString;
import io.vertx.core.AsyncResult;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One proxied request, from its first byte upstream to its last byte back. It lives on the request's event loop. */
final class Exchange {
    private static final Set<HttpMethod> IDEMPOTENT = Set.of(
            HttpMethod.GET,
            HttpMethod.HEAD,
            HttpMethod.OPTIONS,
            HttpMethod.PUT,
            HttpMethod.DELETE,
            HttpMethod.PROPFIND);

    /** The caller's right to this exchange. */
    interface Right {
        /** Checks it again, and tells the consumer, on this event loop, only if it no longer holds. */
        void verify(Consumer<Problem> ifLost);
    }

    private final UpstreamClients clients;
    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final ProxiedRequest proxied;
    private final Right right;
    private final ExchangeTimer timer;
    private final Runnable watch = this::watch;
    private final LongDelivery sending = new LongDelivery();
    private final LongDelivery receiving = new LongDelivery();
    private final boolean hasBody;

    private @Nullable HttpClientRequest outbound;
    private @Nullable Upload upload;
    private @Nullable Tunnel tunnel;
    private long lastProgress;
    private boolean mayRetry;
    private boolean replying;
    private boolean over;

    Exchange(UpstreamClients clients, HttpServerRequest request, ProxiedRequest proxied, Right right) {
        this.clients = clients;
        this.request = request;
        this.response = request.response();
        this.proxied = proxied;
        this.right = right;
        hasBody = Upload.isPossible(request);
        mayRetry = !hasBody && IDEMPOTENT.contains(request.method());
        timer = clients.timer();
    }

    void start() {
        response.closeHandler(closed -> abandon());
        response.exceptionHandler(gone -> abandon());
        timer.add(watch);
        if (hasBody) {
            request.pause();
        } else {
            request.resume();
        }
        connect();
    }

    private void connect() {
        clients.open(proxied.upstream()).onComplete(opened -> {
            if (opened.failed()) {
                upstreamFailed(opened.cause());
            } else if (over) {
                opened.result().reset();
            } else {
                guarded(() -> send(opened.result()));
            }
        });
    }

    private void send(HttpClientRequest opened) {
        outbound = opened;
        lastProgress = System.nanoTime();
        // Each failure also reaches the reply or its body, where it is handled.
        opened.exceptionHandler(failure -> {});

        RequestHeaders.copy(
                request,
                proxied,
                opened.setMethod(request.method()).setURI(proxied.target()).headers());
        if (hasBody) {
            upload(opened);
        } else if (proxied.webSocket()) {
            opened.putHeader(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE)
                    .putHeader(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
            opened.connect().onComplete(this::whenReplied);
        } else {
            opened.response().onComplete(this::whenReplied);
            opened.end();
        }
    }

    private void upload(HttpClientRequest opened) {
        if (request.version() != HttpVersion.HTTP_1_0
                && request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true)) {
            response.writeContinue();
        }
        opened.response().onComplete(this::whenReplied);
        request.exceptionHandler(gone -> abandon());
        sending.begin();
        upload = Upload.start(request, opened, () -> lastProgress = System.nanoTime());
    }

    private void whenReplied(AsyncResult<HttpClientResponse> reply) {
        if (over) {
            return;
        }
        if (reply.succeeded()) {
            guarded(() -> relay(reply.result()));
        } else if (mayRetry && (reply.cause() instanceof HttpClosedException || reply.cause() instanceof IOException)) {
            // The upstream may have closed a pooled connection just as it was taken (RFC 9112 section 9.3.1).
            mayRetry = false;
            connect();
        } else {
            upstreamFailed(reply.cause());
        }
    }

    private void relay(HttpClientResponse reply) {
        int status = reply.statusCode();
        boolean upgraded = status == 101 && proxied.webSocket();
        if (status < 200 && !upgraded) {
            fail(Problem.badGateway("The upstream sent the unexpected status " + status));
            return;
        }
        replying = true;
        MultiMap headers = response.headers();
        ReplyHeaders.copy(reply, proxied, headers);
        String type = headers.get(HttpHeaders.CONTENT_TYPE);
        if (upgraded || (type != null && AsciiString.containsIgnoreCase(type, "text/event-stream"))) {
            // These are streams even while they are quiet. Any other reply begins with its body's first byte.
            receiving.begin();
        }
        if (upgraded) {
            reply.pause();
            headers.set(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE).set(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
            request.toNetSocket().onFailure(failure -> abandon()).onSuccess(socket -> {
                tunnel = new Tunnel(socket, reply);
                tunnel.start(clients.vertx(), this::abandon);
                GracefulShutdown.doNotWaitFor(request);
            });
            return;
        }
        response.setStatusCode(status);
        boolean openEnded = !headers.contains(HttpHeaders.CONTENT_LENGTH) && status != 204 && status != 304;
        boolean endsByClosing = openEnded && request.version() == HttpVersion.HTTP_1_0;
        if (endsByClosing) {
            response.headersEndHandler(head -> headers.set(HttpHeaders.CONNECTION, HttpHeaders.CLOSE));
        }
        if (openEnded) {
            // Sends the head now: the first event may be long in coming.
            response.setChunked(true).write(Buffer.buffer(0));
        }
        String length = headers.get(HttpHeaders.CONTENT_LENGTH);
        Download.start(
                reply,
                response,
                length == null ? -1 : Long.parseLong(length),
                receiving::begin,
                whole -> relayed(whole && !endsByClosing));
    }

    private void relayed(boolean keepClient) {
        if (!keepClient) {
            breakOff();
        } else if (proxied.webSocket() || isUploading()) {
            // The request to the upstream is still open, so its connection cannot serve another.
            abandon();
        } else {
            finish();
        }
    }

    private void watch() {
        if (over) {
            return;
        }
        if (outbound != null && !replying && System.nanoTime() - lastProgress > clients.replyTimeoutNanos()) {
            fail(Problem.gatewayTimeout("The upstream did not answer in time"));
        } else if (isStreaming()) {
            guarded(() -> right.verify(lost -> {
                // The upload may have ended during the check, and the back end is then free to act on it.
                if (isStreaming()) {
                    fail(lost);
                }
            }));
        }
    }

    private boolean isStreaming() {
        return receiving.isLong() || (isUploading() && sending.isLong());
    }

    private boolean isUploading() {
        return upload != null && upload.isRunning();
    }

    private void upstreamFailed(Throwable cause) {
        clients.report(proxied.upstream(), cause);
        if (cause instanceof TimeoutException || cause instanceof ConnectTimeoutException) {
            fail(Problem.gatewayTimeout("No connection to the upstream could be had in time"));
        } else if (cause instanceof SSLException) {
            fail(Problem.badGateway("The TLS handshake with the upstream failed; its certificate may not be trusted"));
        } else {
            fail(Problem.badGateway(
                    outbound == null ? "The upstream cannot be reached" : "The upstream gave no valid reply"));
        }
    }

    private void guarded(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            fail(Failures.toProblem(e));
        }
    }

    private void fail(Problem problem) {
        if (over) {
            return;
        }
        if (!replying) {
            ProblemReplies.send(problem, response);
        } else if (tunnel == null) {
            breakOff();
        }
        abandon();
    }

    /** Ends a reply that has begun, in a way that the client cannot take for its proper end. */
    private void breakOff() {
        if (over) {
            return;
        }
        abandon();
        // Later, because a failed write reports from inside Netty's encoder, which must not be entered again.
        clients.vertx().runOnContext(later -> {
            if (request.version() != HttpVersion.HTTP_2) {
                request.connection().close();
            } else if (!response.closed()) {
                response.reset(Http2Error.CANCEL.code());
            }
        });
    }

    /** Lets go of the upstream, whose connection is then closed rather than pooled. */
    private void abandon() {
        if (over) {
            return;
        }
        finish();
        if (upload != null) {
            upload.stop();
        }
        if (hasBody && !request.isEnded()) {
            // Reads the rest of the body, so that the client's connection can serve its next request.
            request.resume();
        }
        if (outbound != null) {
            outbound.reset();
        }
        if (tunnel != null) {
            tunnel.close();
        }
    }

    private void finish() {
        over = true;
        timer.remove(watch);
    }
}
