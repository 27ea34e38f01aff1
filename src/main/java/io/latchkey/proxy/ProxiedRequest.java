package io.latchkey.proxy;

import io.latchkey.token.Caller;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * An allowed request, as it goes to its upstream.
 *
 * @param destination the upstream's own URL for the request's {@code Destination}; null to leave that header alone
 * @param publicPrefix the path that stands for the upstream, {@code /rest/account/api/version}
 * @param trustedPeer whether the peer's own X-Forwarded headers are to be believed
 */
record ProxiedRequest(
        Upstream upstream,
        String target,
        @Nullable String destination,
        String publicPrefix,
        Caller caller,
        InetAddress client,
        boolean trustedPeer,
        boolean webSocket) {}
