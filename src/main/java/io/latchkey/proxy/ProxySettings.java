package io.latchkey.proxy;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** How the proxy talks to upstreams. */
@ConfigMapping(prefix = "latchkey.proxy")
public interface ProxySettings {
    /** How long to wait for a connection, be it a new one or one from the pool. */
    @WithDefault("10s")
    Duration connectTimeout();

    /** How long to wait for a reply to begin, counted from the last byte of the request that was passed on. */
    @WithDefault("60s")
    Duration replyTimeout();

    /** Connections to one upstream from one event loop. Each open stream or WebSocket holds one. */
    @WithDefault("2048")
    int maxConnections();

    /** PEM certificates to trust in place of the JVM's. */
    Optional<Path> caFile();
}
