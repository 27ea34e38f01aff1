package io.latchkey.gateway;

import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.codec.http2.Http2Error;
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
import io.vertx.httpproxy.Body;
import io.vertx.httpproxy.ProxyRequest;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One proxied request, from its first byte upstream to its last byte back. It lives on the request's event loop. */
final class Exchange {
    /** The caller's right to this exchange. */
    interface Right {
        /** Checks it again, and tells the consumer, on this event loop, only if it no longer holds. */
        void verify(Consumer<Problem> ifLost);
    }

    private final UpstreamClients clients;
    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final Passage passage;
    private final Right right;
    private final Watchlist watchlist;
    private final Runnable watch = this::watch;
    private final boolean hasBody;

    private @Nullable HttpClientRequest outbound;
    private @Nullable Tunnel tunnel;
    private long lastProgress;
    private boolean mayRetry;
    private boolean replying;
    private boolean over;

    Exchange(UpstreamClients clients, HttpServerRequest request, Passage passage, Right right) {
        this.clients = clients;
        this.request = request;
        this.response = request.response();
        this.passage = passage;
        this.right = right;
        hasBody = Upload.isPossible(request);
        mayRetry = !hasBody
                && !request.method().equals(HttpMethod.POST)
                && !request.method().equals(HttpMethod.PATCH);
        watchlist = clients.watchlist();
    }

    void start() {
        response.closeHandler(closed -> abandon());
        response.exceptionHandler(gone -> abandon());
        watchlist.add(watch);
        if (hasBody) {
            request.pause();
        } else {
            request.resume();
        }
        connect();
    }

    private void connect() {
        clients.open(passage.upstream()).onComplete(opened -> {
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
        if (hasBody) {
            upload(opened);
            return;
        }
        passage.copyRequestHeaders(
                request,
                opened.setMethod(request.method()).setURI(passage.target()).headers());
        if (passage.webSocket()) {
            opened.putHeader(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE)
                    .putHeader(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
            opened.connect().onComplete(this::whenReplied);
        } else {
            opened.response().onComplete(this::whenReplied);
            opened.end();
        }
    }

    private void upload(HttpClientRequest opened) {
        ProxyRequest proxied = ProxyRequest.reverseProxy(request).setURI(passage.target());
        passage.copyRequestHeaders(request, proxied.headers().clear());
        long length = proxied.getBody().length();
        proxied.setBody(Body.body(new Upload(request, opened, length, () -> lastProgress = System.nanoTime()), length));
        if (request.version() != HttpVersion.HTTP_1_0
                && request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true)) {
            response.writeContinue();
        }
        // The library's own way with a reply fails on "Expires: 0", holds a whole body for an HTTP/1.0 client, and
        // keeps a stream's head back until its first event.
        proxied.send(opened);
        opened.response().onComplete(this::whenReplied);
        // In place of the library's handler, so that a client's leaving is not taken for the upstream's failure.
        if (!over) {
            response.exceptionHandler(gone -> abandon());
        }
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
        boolean upgraded = status == 101 && passage.webSocket();
        if (status < 200 && !upgraded) {
            fail(Problem.badGateway("The upstream sent the unexpected status " + status));
            return;
        }
        replying = true;
        MultiMap headers = response.headers();
        passage.copyReplyHeaders(reply.headers(), headers);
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
                whole -> relayed(whole && !endsByClosing));
        if (hasBody) {
            // The library has paused it.
            reply.resume();
        }
    }

    private void relayed(boolean keepClient) {
        if (!keepClient) {
            breakOff();
        } else if (passage.webSocket() || (hasBody && !request.isEnded())) {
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
        } else {
            guarded(() -> right.verify(this::fail));
        }
    }

    private void upstreamFailed(Throwable cause) {
        clients.report(passage.upstream(), cause);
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
        if (outbound != null) {
            outbound.reset();
        }
        if (tunnel != null) {
            tunnel.close();
        }
    }

    private void finish() {
        over = true;
        watchlist.remove(watch);
    }
}
