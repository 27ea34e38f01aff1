package io.latchkey.proxy;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.limit.Allowance;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import java.util.List;
import java.util.Map;

/** The headers of the upstream's reply that the client gets. */
final class ReplyHeaders {
    private static final CharSequence POLICY = HttpHeaders.createOptimized("Content-Security-Policy");
    private static final CharSequence SANDBOX = HttpHeaders.createOptimized("sandbox");

    /** With these, one back end could speak for the whole origin, which the console and other APIs share. */
    private static final HeaderNames ORIGIN_WIDE =
            new HeaderNames(List.of("alt-svc", "service-worker-allowed", "clear-site-data"));

    private static final HeaderNames OF_ONE_LIMIT = new HeaderNames(Allowance.SINGLE_HEADERS);

    private ReplyHeaders() {}

    static void copy(HttpClientResponse reply, ProxiedRequest proxied, MultiMap out) {
        MultiMap in = reply.headers();
        HeaderNames hopByHop = HopByHop.of(in);
        boolean ownCors = !proxied.caller().api().corsOrigins().isEmpty();
        boolean ownLimits = !proxied.caller().limits().isEmpty();
        if (in.contains(HttpHeaders.DATE) && !hopByHop.contains("date")) {
            out.remove(HttpHeaders.DATE);
        }
        for (Map.Entry<String, String> header : in) {
            String name = header.getKey();
            if (hopByHop.contains(name)
                    || ORIGIN_WIDE.contains(name)
                    || (ownCors && isCors(name))
                    || (ownLimits && OF_ONE_LIMIT.contains(name))) {
                continue;
            }
            out.add(
                    name,
                    ReplyUrls.canBeIn(name)
                            ? urls(proxied, reply.request().headers()).rewrite(name, header.getValue())
                            : header.getValue());
        }
        // Beside any policy of the back end's: a browser obeys them all.
        out.add(POLICY, SANDBOX);
        out.add(RequestHeaders.VIA, RequestHeaders.via(reply.version()));
    }

    private static ReplyUrls urls(ProxiedRequest proxied, MultiMap sent) {
        String host = requireNonNullElse(sent.get(RequestHeaders.FORWARDED_HOST), "")
                .split(",", 2)[0]
                .strip();
        String port = sent.get(RequestHeaders.FORWARDED_PORT);
        return new ReplyUrls(
                proxied.upstream(),
                proxied.publicPrefix(),
                port == null ? List.of(host) : List.of(host, host + ":" + port));
    }

    private static boolean isCors(String name) {
        return name.regionMatches(true, 0, "access-control-", 0, "access-control-".length());
    }
}
