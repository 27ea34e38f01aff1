package io.latchkey.proxy;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.net.PemTrustOptions;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/** Pooled connections to upstreams. Each event loop has its own, so an exchange never crosses threads. */
@Singleton
final class UpstreamClients {
    private static final Logger LOG = Logger.getLogger(UpstreamClients.class);
    private static final long REPORT_NANOS = Duration.ofSeconds(10).toNanos();

    // Below the five seconds after which Node.js and Apache close an idle connection.
    private static final int KEEP_ALIVE_SECONDS = 4;
    private static final int MAX_HEADER_BYTES = 64 * 1024;

    private final Vertx vertx;
    private final HttpClientOptions options;
    private final PoolOptions pool;

    private final long replyNanos;
    private final Map<Thread, UpstreamPool> pools = new ConcurrentHashMap<>();
    private final Map<Thread, ExchangeTimer> timers = new ConcurrentHashMap<>();
    private final AtomicLong lastReport = new AtomicLong(System.nanoTime() - REPORT_NANOS);

    UpstreamClients(Vertx vertx, ProxySettings settings) {
        this.vertx = vertx;
        int connectMillis = Math.toIntExact(
                positive("CONNECT_TIMEOUT", settings.connectTimeout()).toMillis());
        replyNanos = positive("REPLY_TIMEOUT", settings.replyTimeout()).toNanos();
        if (settings.maxConnections() < 1) {
            throw new IllegalArgumentException("LATCHKEY_PROXY_MAX_CONNECTIONS must be at least 1");
        }
        pool = new PoolOptions().setHttp1MaxSize(settings.maxConnections());
        options = new HttpClientOptions()
                .setVerifyHost(true)
                .setConnectTimeout(connectMillis)
                .setKeepAliveTimeout(KEEP_ALIVE_SECONDS)
                .setTcpKeepAlive(true)
                .setMaxHeaderSize(MAX_HEADER_BYTES)
                .setMaxChunkSize(64 * 1024);
        settings.caFile().ifPresent(file -> options.setTrustOptions(trust(file)));
    }

    /** Call it on an event loop. */
    Future<HttpClientRequest> open(Upstream upstream) {
        return pools.computeIfAbsent(Thread.currentThread(), loop -> new UpstreamPool(vertx, options, pool))
                .open(upstream);
    }

    /** The calling event loop's. */
    ExchangeTimer timer() {
        return timers.computeIfAbsent(Thread.currentThread(), loop -> new ExchangeTimer(vertx));
    }

    /** Logs why an upstream failed, which the client is not told, but not for every request of an outage. */
    void report(Upstream upstream, Throwable cause) {
        long now = System.nanoTime();
        long last = lastReport.get();
        if (now - last >= REPORT_NANOS && lastReport.compareAndSet(last, now)) {
            LOG.warnf("The upstream %s failed: %s", upstream.origin(), cause);
        }
    }

    Vertx vertx() {
        return vertx;
    }

    long replyTimeoutNanos() {
        return replyNanos;
    }

    @PreDestroy
    void close() {
        pools.values().forEach(UpstreamPool::close);
    }

    private static Duration positive(String name, Duration value) {
        if (value.toMillis() < 1) {
            throw new IllegalArgumentException("LATCHKEY_PROXY_" + name + " must be at least a millisecond");
        }
        return value;
    }

    // Read here, so that a bad file stops the start rather than the first request.
    private static PemTrustOptions trust(Path file) {
        try {
            byte[] pem = Files.readAllBytes(file);
            if (CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem))
                    .isEmpty()) {
                throw new CertificateException("It is empty");
            }
            return new PemTrustOptions().addCertValue(Buffer.buffer(pem));
        } catch (IOException | CertificateException e) {
            throw new IllegalArgumentException("LATCHKEY_PROXY_CA_FILE: cannot read certificates from " + file, e);
        }
    }
}
