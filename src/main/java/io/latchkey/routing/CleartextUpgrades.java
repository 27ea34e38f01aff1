package io.latchkey.routing;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.quarkus.vertx.http.HttpServerStart;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.Locale;

/**
 * Keeps a request that has a body, or repeats a header, on HTTP/1.1 when it offers {@code Upgrade: h2c}. Vert.x would
 * send its 101 where the client waits for a 100, which fails in the JDK's client, and keep only a header's last value.
 * Its one switch for this turns off HTTP/2 with prior knowledge too, so a handler goes into each new connection.
 */
@Singleton
class CleartextUpgrades {
    /** The name that Vert.x gives the handler that upgrades. */
    private static final String UPGRADER = "h2c";

    private static final int PREFACE_BYTES = 24;

    private final Vertx vertx;

    CleartextUpgrades(Vertx vertx) {
        this.vertx = vertx;
    }

    void install(@ObservesAsync HttpServerStart started) {
        var acceptor = (SingleThreadEventLoop)
                ((VertxInternal) vertx).getAcceptorEventLoopGroup().next();
        acceptor.execute(() -> acceptor.registeredChannelsIterator().forEachRemaining(channel -> {
            if (channel instanceof ServerChannel
                    && channel.localAddress() instanceof InetSocketAddress bound
                    && bound.getPort() == started.options().getPort()) {
                channel.pipeline().addFirst(new OnAccept());
            }
        }));
    }

    private static final class OnAccept extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            ((Channel) accepted).pipeline().addFirst(new OnFirstBytes());
            context.fireChannelRead(accepted);
        }
    }

    /** Vert.x builds its handlers when the first bytes show the protocol, so those are passed on one at a time. */
    private static final class OnFirstBytes extends ChannelInboundHandlerAdapter {
        private int passed;

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ByteBuf bytes = (ByteBuf) message;
            while (bytes.isReadable()
                    && passed < PREFACE_BYTES
                    && context.pipeline().get(UPGRADER) == null) {
                passed++;
                context.fireChannelRead(context.alloc().buffer(1).writeByte(bytes.readByte()));
            }
            boolean http1 = context.pipeline().get(UPGRADER) != null;
            if (http1) {
                context.pipeline().addBefore(UPGRADER, null, new OnFirstRequest());
            }
            if (http1 || passed == PREFACE_BYTES) {
                context.pipeline().remove(this);
            }
            context.fireChannelRead(bytes);
        }
    }

    private static final class OnFirstRequest extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpRequest request
                    && request.headers().contains(HttpHeaderNames.UPGRADE, "h2c", true)
                    && !upgradesWhole(request)) {
                request.headers().remove(HttpHeaderNames.UPGRADE);
            }
            context.pipeline().remove(this);
            context.fireChannelRead(message);
        }

        private static boolean upgradesWhole(HttpRequest request) {
            long names = request.headers().names().stream()
                    .map(name -> name.toLowerCase(Locale.ROOT))
                    .distinct()
                    .count();
            return names == request.headers().entries().size()
                    && !HttpUtil.is100ContinueExpected(request)
                    && !HttpUtil.isTransferEncodingChunked(request)
                    && HttpUtil.getContentLength(request, 0L) == 0;
        }
    }
}
