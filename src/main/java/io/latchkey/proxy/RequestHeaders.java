package io.latchkey.proxy;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiFacts;
import io.latchkey.door.GuardedHeader;
import io.latchkey.door.IdentityHeaders;
import io.latchkey.door.WebDavHeaders;
import io.latchkey.wire.Cidr;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.HostAndPort;
import java.util.List;
import java.util.Map;

/** The headers that the upstream gets. */
final class RequestHeaders {
    static final CharSequence FORWARDED_HOST = HttpHeaders.createOptimized("X-Forwarded-Host");
    static final CharSequence FORWARDED_PORT = HttpHeaders.createOptimized("X-Forwarded-Port");
    static final CharSequence VIA = HttpHeaders.createOptimized("Via");

    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final CharSequence FORWARDED_PROTO = HttpHeaders.createOptimized("X-Forwarded-Proto");
    private static final CharSequence FORWARDED_PREFIX = HttpHeaders.createOptimized("X-Forwarded-Prefix");

    /** "Proxy" becomes HTTP_PROXY in a CGI environment. "Expect" is answered here. */
    private static final HeaderNames WITHHELD = new HeaderNames(List.of("host", "forwarded", "proxy", "expect"));

    private RequestHeaders() {}

    static void copy(HttpServerRequest request, ProxiedRequest proxied, MultiMap out) {
        ApiFacts api = proxied.caller().api();
        MultiMap in = request.headers();
        HeaderNames hopByHop = HopByHop.of(in);
        for (Map.Entry<String, String> header : in) {
            String name = header.getKey();
            if (!hopByHop.contains(name) && passesOn(name, api)) {
                out.add(name, header.getValue());
            }
        }
        if (request.version() == HttpVersion.HTTP_2 && out.contains(HttpHeaders.COOKIE)) {
            // RFC 9113 section 8.2.3
            out.set(HttpHeaders.COOKIE, String.join("; ", out.getAll(HttpHeaders.COOKIE)));
        }
        if (proxied.destination() != null) {
            out.set(WebDavHeaders.DESTINATION, proxied.destination());
        }
        api.upstreamHeaders().forEach(out::set);
        IdentityHeaders.add(proxied.caller(), out);
        addForwarding(request, proxied, out);
        out.add(VIA, via(request.version()));
    }

    /** This hop's entry, for a message that arrived in that version (RFC 9110 section 7.6.3). */
    static String via(HttpVersion version) {
        return switch (version) {
            case HTTP_1_0 -> "1.0 latchkey";
            case HTTP_1_1 -> "1.1 latchkey";
            case HTTP_2 -> "2 latchkey";
        };
    }

    private static void addForwarding(HttpServerRequest request, ProxiedRequest proxied, MultiMap out) {
        // One address, so a back end is right whichever end of the list it reads.
        out.add(FORWARDED_FOR, Cidr.format(proxied.client()));
        out.add(FORWARDED_PREFIX, proxied.publicPrefix());
        if (!passOnTrusted(FORWARDED_PROTO, request, proxied, out)) {
            out.add(FORWARDED_PROTO, request.isSSL() ? "https" : "http");
        }
        HostAndPort authority = request.authority();
        if (!passOnTrusted(FORWARDED_HOST, request, proxied, out) && authority != null) {
            out.add(
                    FORWARDED_HOST,
                    authority.port() < 0 ? authority.host() : authority.host() + ':' + authority.port());
        }
        passOnTrusted(FORWARDED_PORT, request, proxied, out);
    }

    private static boolean passOnTrusted(
            CharSequence name, HttpServerRequest request, ProxiedRequest proxied, MultiMap out) {
        String value = proxied.trustedPeer() ? request.getHeader(name) : null;
        if (value != null) {
            out.add(name, value);
        }
        return value != null;
    }

    private static boolean passesOn(String name, ApiFacts api) {
        String tokenHeader = api.credentialHeader();
        if (name.equalsIgnoreCase(requireNonNullElse(tokenHeader, "authorization"))) {
            return false;
        }
        for (String own : api.upstreamHeaders().keySet()) {
            if (GuardedHeader.looksLike(name, own)) {
                return false;
            }
        }
        GuardedHeader guarded = GuardedHeader.resembling(name);
        if (guarded == GuardedHeader.API_KEY) {
            // When the token comes in another header, this one is the back end's.
            return tokenHeader != null && !GuardedHeader.looksLike(name, tokenHeader);
        }
        if (guarded != null) {
            // The method that a properly spelt override names has been checked.
            return guarded.kind() == GuardedHeader.Kind.METHOD && guarded.isSpelt(name);
        }
        return !name.startsWith(":") && !WITHHELD.contains(name);
    }
}
