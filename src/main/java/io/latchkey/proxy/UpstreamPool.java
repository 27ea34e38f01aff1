package io.latchkey.proxy;

import io.netty.channel.Channel;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.http.impl.HttpClientConnection;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One event loop's connections to upstreams. When a name has several addresses, it uses one that answers. */
final class UpstreamPool {
    private static final Duration ADDRESS_KEPT = Duration.ofSeconds(30);

    /** The address that answered after the name's first one had not. */
    private record Working(SocketAddress address, long since) {}

    private final Vertx vertx;
    private final HttpClient client;
    private final int connectMillis;
    private final Map<SocketAddress, Working> working = new HashMap<>();

    UpstreamPool(Vertx vertx, HttpClientOptions options, PoolOptions pool) {
        this.vertx = vertx;
        this.client = vertx.httpClientBuilder()
                .with(options)
                .with(pool)
                .withConnectHandler(UpstreamPool::prepare)
                .build();
        this.connectMillis = options.getConnectTimeout();
    }

    Future<HttpClientRequest> open(Upstream upstream) {
        Working known = working.isEmpty() ? null : working.get(upstream.address());
        if (known != null && System.nanoTime() - known.since() > ADDRESS_KEPT.toNanos()) {
            working.remove(upstream.address());
            // While the name still has that address, there is no need to wait for the dead one again.
            return tryAddresses(upstream, known.address(), null);
        }
        return open(upstream, known == null ? upstream.address() : known.address())
                .recover(failure -> {
                    working.remove(upstream.address());
                    return failure instanceof SSLException
                            ? Future.failedFuture(failure)
                            : tryAddresses(upstream, null, failure);
                });
    }

    void close() {
        client.close();
    }

    /** The {@code failure} is that of a try just made, which stands if the name has only one address. */
    private Future<HttpClientRequest> tryAddresses(
            Upstream upstream, @Nullable SocketAddress preferred, @Nullable Throwable failure) {
        // The HTTP client's own resolver gives only the first of a name's entries in the hosts file.
        return vertx.executeBlocking(() -> List.of(InetAddress.getAllByName(upstream.host())), false)
                .compose(found -> {
                    List<SocketAddress> addresses = new ArrayList<>(found.stream()
                            .map(address -> SocketAddress.inetSocketAddress(
                                    upstream.address().port(), address.getHostAddress()))
                            .toList());
                    if (failure != null && addresses.size() == 1) {
                        return Future.failedFuture(failure);
                    }
                    // The first is most likely the one that failed, so it goes last.
                    Collections.rotate(addresses, addresses.contains(preferred) ? -addresses.indexOf(preferred) : -1);
                    return tryEach(upstream, addresses);
                });
    }

    private Future<HttpClientRequest> tryEach(Upstream upstream, List<SocketAddress> addresses) {
        SocketAddress address = addresses.get(0);
        return open(upstream, address)
                .onSuccess(opened -> working.put(upstream.address(), new Working(address, System.nanoTime())))
                .recover(failure -> addresses.size() == 1
                        ? Future.failedFuture(failure)
                        : tryEach(upstream, addresses.subList(1, addresses.size())));
    }

    private Future<HttpClientRequest> open(Upstream upstream, SocketAddress address) {
        return client.request(new RequestOptions()
                .setServer(address)
                .setHost(upstream.host())
                .setPort(upstream.address().port())
                .setSsl(upstream.secure())
                .setConnectTimeout(connectMillis));
    }

    private static void prepare(HttpConnection connection) {
        Channel channel = ((HttpClientConnection) connection).channel();
        // A back end may answer an upload at once and close. The write that then fails must not cost us that answer.
        channel.config().setAutoClose(false);
        channel.pipeline().addBefore("handler", "interim", new InterimReplies());
    }
}
