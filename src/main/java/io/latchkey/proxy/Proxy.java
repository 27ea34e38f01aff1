package io.latchkey.proxy;

import static java.util.Objects.requireNonNull;

import io.latchkey.api.ApiFacts;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.BackendRequests;
import io.latchkey.door.EventLoop;
import io.latchkey.door.UrlRules;
import io.latchkey.door.WebDavHeaders;
import io.latchkey.gate.Arrival;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.wire.QueryString;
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
import org.jspecify.annotations.Nullable;

/** Checks a request for an API that has an upstream, and starts its {@link Exchange}. */
@Singleton
public final class Proxy {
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

    public void handle(HttpServerRequest request, ApiFacts api, ApiUrl url) {
        UrlRules.requireForwardable(request.uri());
        requirePlainFraming(request);
        InetAddress address = addresses.of(request);
        String prefix = request.path()
                .substring(0, request.path().length() - url.remainder().length());
        GateRequest asked = BackendRequests.read(
                api,
                request.method().name(),
                prefix,
                ResourcePath.ofRequest(url.remainder()),
                request.headers(),
                request.query(),
                address);
        EventLoop.ifAllowed(gate.decide(asked, Arrival.of(request)), problem -> refuse(request, problem), allowed -> {
            if (!request.response().closed()) {
                allowed.addLimitHeaders(request.response().headers());
                Exchange.Right right =
                        ifLost -> EventLoop.ifAllowed(gate.mayContinue(allowed, url.selector()), ifLost, still -> {});
                Upstream upstream = upstream(new Setting(requireNonNull(api.upstream()), url.selector()));
                String query = api.urlTokenEnabled() ? withoutToken(request.query()) : request.query();
                String destination = asked.action().destination() == null
                        ? null
                        : WebDavHeaders.destination(request.headers(), prefix);
                var proxied = new ProxiedRequest(
                        upstream,
                        upstream.target(url.remainder(), query),
                        destination == null ? null : upstream.origin() + upstream.target(destination, null),
                        prefix,
                        allowed.caller(),
                        address,
                        addresses.isFromTrustedProxy(request),
                        isWebSocketHandshake(request));
                new Exchange(clients, request, proxied, right).start();
            }
        });
    }

    public static void refuse(HttpServerRequest request, Problem problem) {
        if (request.version() == HttpVersion.HTTP_1_1 && request.headers().contains(HttpHeaders.EXPECT)) {
            // The client may never send the body that it announced, so the connection is of no further use.
            request.response().headers().set(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        ProblemReplies.send(problem, request.response());
    }

    private static @Nullable String withoutToken(@Nullable String query) {
        if (query == null || !(query.contains(Credentials.URL_PARAMETER) || query.contains("%"))) {
            return query;
        }
        String kept = QueryString.of(query).without(Credentials.URL_PARAMETER).toString();
        return kept.isEmpty() ? null : kept;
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
