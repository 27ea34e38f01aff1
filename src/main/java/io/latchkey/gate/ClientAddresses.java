package io.latchkey.gate;

import io.latchkey.problem.Problem;
import io.latchkey.wire.Cidr;
import io.netty.util.Attribute;
import io.netty.util.AttributeKey;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.impl.ConnectionBase;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** The trusted-proxy rule: {@code X-Forwarded-For} counts only as far as listed proxies wrote it. */
@Singleton
public class ClientAddresses {
    private static final Logger LOG = Logger.getLogger(ClientAddresses.class);
    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final AttributeKey<InetAddress> PEER = AttributeKey.valueOf("latchkey.peer");

    private final List<Cidr> trusted;
    private final AtomicBoolean warned = new AtomicBoolean();

    ClientAddresses(@ConfigProperty(name = "latchkey.trusted-proxies") Optional<List<String>> ranges) {
        this.trusted = ranges.orElse(List.of()).stream()
                .map(range -> Cidr.parse("LATCHKEY_TRUSTED_PROXIES", range))
                .toList();
    }

    /** Observed so that a bad range stops the start. */
    void announce(@Observes StartupEvent event) {
        LOG.debugf("Trusted proxies: %s", trusted);
    }

    /**
     * The client's address.
     *
     * @throws ProblemException a 400 if a trusted proxy names the client by something that is not an address
     */
    public InetAddress of(HttpServerRequest request) {
        return of(peer(request), request.headers().getAll(FORWARDED_FOR));
    }

    public boolean isFromTrustedProxy(HttpServerRequest request) {
        return Cidr.anyContains(trusted, peer(request));
    }

    /** For a door that only gateways call: warns once if this one is not trusted. */
    public void expectTrustedProxy(HttpServerRequest request) {
        if (!warned.get() && !isFromTrustedProxy(request)) {
            warnOnce(peer(request));
        }
    }

    InetAddress of(InetAddress peer, List<String> forwardedFor) {
        if (forwardedFor.isEmpty()) {
            return peer;
        }
        if (!Cidr.anyContains(trusted, peer)) {
            warnOnce(peer);
            return peer;
        }
        String chain = forwardedFor.size() == 1 ? forwardedFor.get(0) : String.join(",", forwardedFor);
        InetAddress client = peer;
        int end = chain.length();
        while (end >= 0 && Cidr.anyContains(trusted, client)) {
            int comma = chain.lastIndexOf(',', end - 1);
            String entry = chain.substring(comma + 1, end).strip();
            client = entry.isEmpty() ? client : parse(entry);
            end = comma;
        }
        return client;
    }

    private static InetAddress peer(HttpServerRequest request) {
        // The connection's own peer, whatever Quarkus has been told to believe of forwarding headers.
        HttpConnection connection = request.connection();
        if (!(connection instanceof ConnectionBase open)) {
            return readPeer(connection);
        }
        Attribute<InetAddress> kept = open.channel().attr(PEER);
        if (kept.get() == null) {
            kept.set(readPeer(connection));
        }
        return kept.get();
    }

    private static InetAddress readPeer(HttpConnection connection) {
        return parse(String.valueOf(connection.remoteAddress().hostAddress()));
    }

    // Some load balancers append the client's port.
    private static InetAddress parse(String entry) {
        int colon = entry.lastIndexOf(':');
        boolean hasPort = colon > 0 && (entry.indexOf(':') == colon || entry.charAt(colon - 1) == ']');
        InetAddress address = Cidr.address(hasPort ? entry.substring(0, colon) : entry);
        if (address == null) {
            throw Problem.badInput(FORWARDED_FOR.toString(), "names the client by something that is not an IP address")
                    .exception();
        }
        return address;
    }

    private void warnOnce(InetAddress peer) {
        if (warned.compareAndSet(false, true)) {
            LOG.warnf(
                    "%s forwards requests but is not in LATCHKEY_TRUSTED_PROXIES, so all its callers share one address and one sign-on throttle",
                    Cidr.format(peer));
        }
    }
}
