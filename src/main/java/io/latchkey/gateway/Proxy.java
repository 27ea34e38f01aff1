package io.latchkey.gateway;

import static java.util.Objects.requireNonNull;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ResourcePath;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.netty.util.AsciiString;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Checks a request for an API that has an upstream, and starts its {@link Exchange}. */
@Singleton
final class Proxy {
    private static final int MAX_PARSED_UPSTREAMS = 10_000;

    private record Setting(String url, String version) {}

    private final Gate gate;
    private final ClientAddresses addresses;
    private final UpstreamClients clients;
    private final Map<Setting, Upstream> upstreams = new ConcurrentHashMap<>();

    Proxy(Gate gate, ClientAddresses addresses, UpstreamClients clients) {
        this.gate = gate;
        this.addresses = addresses;
        this.clients = clients;
    }

    void handle(HttpServerRequest request, ApiFacts api, DoorPath door) {
        UrlRules.requireForwardable(request.uri());
        requirePlainFraming(request);
        InetAddress address = addresses.of(request);
        Intent intent = Intent.of(
                request.method().name(), ResourcePath.parse(door.remainder()), request.headers(), request.query());
        EventLoop.ifAllowed(
                intent.check(gate, api.name(), door.selector(), address),
                problem -> refuse(request, problem),
                allowed -> {
                    if (!request.response().closed()) {
                        Exchange.Right right = ifLost -> EventLoop.ifAllowed(
                                intent.recheck(gate, allowed, door.selector(), address), ifLost, still -> {});
                        new Exchange(clients, request, passage(request, api, door, allowed, address), right).start();
                    }
                });
    }

    static void refuse(HttpServerRequest request, Problem problem) {
        if (request.version() == HttpVersion.HTTP_1_1 && request.headers().contains(HttpHeaders.EXPECT)) {
            // The client may never send the body that it announced, so the connection is of no further use.
            request.response().headers().set(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        ProblemReplies.send(problem, request.response());
    }

    private Passage passage(
            HttpServerRequest request, ApiFacts api, DoorPath door, Decision.Allowed allowed, InetAddress address) {
        Upstream upstream = upstream(new Setting(requireNonNull(api.upstream()), door.selector()));
        String path = request.path();
        return new Passage(
                upstream,
                upstream.target(door.remainder(), Query.withoutToken(request.query())),
                path.substring(0, path.length() - door.remainder().length()),
                Identity.of(allowed.caller()),
                address,
                addresses.isFromTrustedProxy(request),
                isWebSocketHandshake(request),
                !api.corsOrigins().isEmpty());
    }

    private Upstream upstream(Setting setting) {
        Upstream known = upstreams.get(setting);
        if (known == null) {
            if (upstreams.size() >= MAX_PARSED_UPSTREAMS) {
                upstreams.clear();
            }
            known = Upstream.of(setting.url(), setting.version());
            upstreams.put(setting, known);
        }
        return known;
    }

    /** Refuses a body whose end the back end could place elsewhere. */
    private static void requirePlainFraming(HttpServerRequest request) {
        List<String> codings = request.headers().getAll(HttpHeaders.TRANSFER_ENCODING);
        boolean plain = codings.isEmpty()
                || (codings.size() == 1
                        && codings.get(0).equalsIgnoreCase("chunked")
                        && request.version() == HttpVersion.HTTP_1_1
                        && !request.headers().contains(HttpHeaders.CONTENT_LENGTH));
        if (!plain) {
            throw Problem.badInput("Transfer-Encoding", "can only be chunked, in HTTP/1.1 and without Content-Length")
                    .exception();
        }
    }

    // RFC 6455 section 4.1. Any other upgrade is dropped with the hop-by-hop headers.
    private static boolean isWebSocketHandshake(HttpServerRequest request) {
        MultiMap headers = request.headers();
        return headers.contains(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET, true)
                && headers.getAll(HttpHeaders.CONNECTION).stream()
                        .anyMatch(value -> AsciiString.containsIgnoreCase(value, "upgrade"))
                && request.version() == HttpVersion.HTTP_1_1
                && request.method().equals(HttpMethod.GET)
                && !Upload.isPossible(request);
    }
}
