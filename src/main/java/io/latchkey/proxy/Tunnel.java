package io.latchkey.proxy;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.impl.HttpClientConnection;
import io.vertx.core.net.NetSocket;

/**
 * Carries an accepted WebSocket's bytes both ways, each no faster than its reader takes them.
 */
final class Tunnel {
    private final NetSocket client;
    private final HttpClientResponse upstream;
    // After an upgrade, only the channel tells when the upstream is full.
    private final Channel channel;
    private boolean upstreamClosed;

    Tunnel(NetSocket client, HttpClientResponse upstream) {
        this.client = client;
        this.upstream = upstream;
        this.channel = ((HttpClientConnection) upstream.request().connection()).channel();
    }

    void start(Vertx vertx, Runnable onClose) {
        client.handler(data -> {
            ChannelFuture written = channel.writeAndFlush(Unpooled.wrappedBuffer(data.getBytes()));
            if (!channel.isWritable()) {
                client.pause();
                whenDone(written, client::resume);
            }
        });
        client.exceptionHandler(failure -> client.close());
        client.endHandler(end -> onClose.run());
        client.drainHandler(drained -> upstream.resume());
        upstream.handler(data -> {
            client.write(data);
            if (client.writeQueueFull() && !upstreamClosed) {
                upstream.pause();
            }
        });
        upstream.exceptionHandler(closed -> {});
        whenDone(channel.closeFuture(), () -> {
            // What has already been read, the closing frame included, still goes out first.
            upstreamClosed = true;
            upstream.resume();
            vertx.runOnContext(drained -> onClose.run());
        });
        upstream.resume();
    }

    void close() {
        client.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // addListener returns its receiver.
    private static void whenDone(ChannelFuture future, Runnable action) {
        future.addListener(done -> action.run());
    }
}
