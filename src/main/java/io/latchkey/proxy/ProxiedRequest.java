package io.latchkey.proxy;

import io.latchkey.door.GuardedHeader;
import io.latchkey.door.IdentityHeaders;
import io.latchkey.token.Caller;
import io.latchkey.wire.Cidr;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.HostAndPort;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;

/**
 * An allowed request's way to its upstream, and what becomes of the headers in each direction.
 *
 * @param publicPrefix the path that stands for the upstream, {@code /rest/account/api/version}
 * @param trustedPeer whether the peer's own X-Forwarded headers are to be believed
 * @param ownCors whether Latchkey, and not the back end, answers for CORS
 */
record ProxiedRequest(
        Upstream upstream,
        String target,
        String publicPrefix,
        Caller caller,
        InetAddress client,
        boolean trustedPeer,
        boolean webSocket,
        boolean ownCors) {

    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final CharSequence FORWARDED_PROTO = HttpHeaders.createOptimized("X-Forwarded-Proto");
    private static final CharSequence FORWARDED_HOST = HttpHeaders.createOptimized("X-Forwarded-Host");
    private static final CharSequence FORWARDED_PORT = HttpHeaders.createOptimized("X-Forwarded-Port");
    private static final CharSequence FORWARDED_PREFIX = HttpHeaders.createOptimized("X-Forwarded-Prefix");
    private static final CharSequence POLICY = HttpHeaders.createOptimized("Content-Security-Policy");
    private static final CharSequence SANDBOX = HttpHeaders.createOptimized("sandbox");

    /** "Proxy" becomes HTTP_PROXY in a CGI environment. "Expect" is answered here. */
    private static final List<String> WITHHELD = List.of("host", "authorization", "forwarded", "proxy", "expect");

    /** With these, one back end could speak for the whole origin, which the console and other APIs share. */
    private static final List<String> ORIGIN_WIDE = List.of("alt-svc", "service-worker-allowed", "clear-site-data");

    void copyRequestHeaders(HttpServerRequest request, MultiMap out) {
        MultiMap in = request.headers();
        HopByHop hopByHop = HopByHop.of(in);
        for (Map.Entry<String, String> header : in) {
            String name = header.getKey();
            if (!hopByHop.contains(name) && passesOn(name)) {
                out.add(name, header.getValue());
            }
        }
        if (request.version() == HttpVersion.HTTP_2 && out.contains(HttpHeaders.COOKIE)) {
            // RFC 9113 section 8.2.3
            out.set(HttpHeaders.COOKIE, String.join("; ", out.getAll(HttpHeaders.COOKIE)));
        }
        IdentityHeaders.add(caller, out);
        addForwarding(request, out);
    }

    void copyReplyHeaders(MultiMap in, MultiMap out) {
        HopByHop hopByHop = HopByHop.of(in);
        for (Map.Entry<String, String> header : in) {
            String name = header.getKey();
            if (name.equalsIgnoreCase("location") || name.equalsIgnoreCase("content-location")) {
                out.add(name, upstream.relocate(header.getValue(), publicPrefix));
            } else if (!hopByHop.contains(name) && !isAmong(ORIGIN_WIDE, name) && !(ownCors && isCors(name))) {
                out.add(name, header.getValue());
            }
        }
        // Beside any policy of the back end's: a browser obeys them all.
        out.add(POLICY, SANDBOX);
    }

    private void addForwarding(HttpServerRequest request, MultiMap out) {
        // One address, so a back end is right whichever end of the list it reads.
        out.add(FORWARDED_FOR, Cidr.format(client));
        out.add(FORWARDED_PREFIX, publicPrefix);
        if (!passOnTrusted(FORWARDED_PROTO, request, out)) {
            out.add(FORWARDED_PROTO, request.isSSL() ? "https" : "http");
        }
        HostAndPort authority = request.authority();
        if (!passOnTrusted(FORWARDED_HOST, request, out) && authority != null) {
            out.add(
                    FORWARDED_HOST,
                    authority.port() < 0 ? authority.host() : authority.host() + ':' + authority.port());
        }
        passOnTrusted(FORWARDED_PORT, request, out);
    }

    private boolean passOnTrusted(CharSequence name, HttpServerRequest request, MultiMap out) {
        String value = trustedPeer ? request.getHeader(name) : null;
        if (value != null) {
            out.add(name, value);
        }
        return value != null;
    }

    private static boolean passesOn(String name) {
        GuardedHeader guarded = GuardedHeader.resembling(name);
        if (guarded != null) {
            // The method that a properly spelt override names has been checked.
            return guarded.kind() == GuardedHeader.Kind.METHOD && guarded.isSpelt(name);
        }
        return !name.startsWith(":") && !isAmong(WITHHELD, name);
    }

    private static boolean isCors(String name) {
        return name.regionMatches(true, 0, "access-control-", 0, "access-control-".length());
    }

    private static boolean isAmong(List<String> names, String name) {
        for (int i = 0; i < names.size(); i++) {
            if (names.get(i).equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }
}
