package io.latchkey.gateway;

import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.codec.http2.Http2Error;
import io.vertx.core.AsyncResult;
import io.vertx.core.MultiMap;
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
import io.vertx.httpproxy.ProxyResponse;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One proxied request, from its first byte upstream to its last byte back. It lives on the request's event loop. */
final class Exchange {
    private static final long WATCH_MILLIS = 250;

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
    private final ProxyRequest proxied;
    private final boolean hasBody;

    private @Nullable HttpClientRequest outbound;
    private @Nullable Tunnel tunnel;
    private long watch;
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
        proxied = ProxyRequest.reverseProxy(request).setURI(passage.target());
        passage.copyRequestHeaders(request, proxied.headers().clear());
    }

    void start() {
        response.closeHandler(closed -> abandon());
        watch = clients.vertx().setPeriodic(WATCH_MILLIS, tick -> watch());
        if (!hasBody) {
            proxied.setBody(null);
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
        if (passage.webSocket()) {
            opened.setURI(passage.target()).headers().addAll(proxied.headers());
            opened.putHeader(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE)
                    .putHeader(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
            opened.connect().onComplete(reply -> whenReplied(reply, this::upgrade));
            return;
        }
        if (hasBody) {
            boolean sized = proxied.getBody().length() >= 0;
            proxied.setBody(Body.body(
                    new Upload(request, () -> uploading(opened, sized)),
                    proxied.getBody().length()));
            if (request.version() != HttpVersion.HTTP_1_0
                    && request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true)) {
                response.writeContinue();
            }
        }
        // This listener runs before the library's, which fails on such common headers as "Expires: 0".
        opened.response().onSuccess(this::takeHeaders);
        proxied.send(opened).onComplete(reply -> whenReplied(reply, this::relay));
    }

    private void uploading(HttpClientRequest opened, boolean sized) {
        lastProgress = System.nanoTime();
        if (!sized && !opened.isChunked()) {
            opened.setChunked(true);
        }
    }

    private <T> void whenReplied(AsyncResult<T> reply, Consumer<T> next) {
        if (over) {
            return;
        }
        if (reply.succeeded()) {
            guarded(() -> next.accept(reply.result()));
        } else if (mayRetry && (reply.cause() instanceof HttpClosedException || reply.cause() instanceof IOException)) {
            // The upstream may have closed a pooled connection just as it was taken (RFC 9112 section 9.3.1).
            mayRetry = false;
            connect();
        } else {
            upstreamFailed(reply.cause());
        }
    }

    private void takeHeaders(HttpClientResponse reply) {
        reply.pause();
        if (reply.statusCode() < 200 && !(reply.statusCode() == 101 && passage.webSocket())) {
            fail(Problem.badGateway("The upstream sent the unexpected status " + reply.statusCode()));
        } else if (!over) {
            replying = true;
            passage.copyReplyHeaders(reply.headers(), response.headers());
            reply.headers().remove(HttpHeaders.CACHE_CONTROL);
        }
    }

    private void relay(ProxyResponse reply) {
        reply.headers().clear();
        if (request.version() == HttpVersion.HTTP_1_0 && reply.getBody().length() < 0) {
            // The library would hold the whole body in memory to learn its length.
            response.headersEndHandler(head -> response.headers().set(HttpHeaders.CONNECTION, HttpHeaders.CLOSE));
            response.setStatusCode(reply.getStatusCode());
            reply.getBody().stream().pipe().endOnFailure(false).to(response).onComplete(sent -> {
                abandon();
                request.connection().close();
            });
            return;
        }
        String date = response.headers().get(HttpHeaders.DATE);
        if (date != null) {
            // The library writes its own, with a one-digit day that RFC 9110 section 5.6.7 does not allow.
            response.headersEndHandler(head -> response.headers().set(HttpHeaders.DATE, date));
        }
        reply.send().onComplete(this::relayed);
    }

    private void upgrade(HttpClientResponse reply) {
        takeHeaders(reply);
        if (over) {
            return;
        }
        MultiMap headers = response.headers();
        if (reply.statusCode() != 101) {
            response.setStatusCode(reply.statusCode()).setChunked(!headers.contains(HttpHeaders.CONTENT_LENGTH));
            // The handshake's request was left open, so its connection cannot return to the pool.
            reply.pipe().endOnFailure(false).to(response).onComplete(sent -> {
                relayed(sent);
                reply.request().reset();
            });
            return;
        }
        headers.set(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE).set(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
        request.toNetSocket().onFailure(failure -> abandon()).onSuccess(socket -> {
            tunnel = new Tunnel(socket, reply);
            tunnel.start(clients.vertx(), this::abandon);
            GracefulShutdown.doNotWaitFor(request);
        });
    }

    private void relayed(AsyncResult<Void> sent) {
        if (sent.failed()) {
            abandon();
            // Breaking off tells the client that it does not have the whole body.
            response.reset(Http2Error.INTERNAL_ERROR.code());
        } else if (hasBody && !request.isEnded()) {
            abandon();
        } else {
            finish();
        }
    }

    private void watch() {
        if (outbound != null && !replying && System.nanoTime() - lastProgress > clients.replyTimeoutNanos()) {
            fail(Problem.gatewayTimeout("The upstream did not answer in time"));
        } else {
            right.verify(this::fail);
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
            response.reset(Http2Error.CANCEL.code());
        }
        abandon();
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
        clients.vertx().cancelTimer(watch);
    }
}
