package io.latchkey.forwardauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiFacts;
import io.latchkey.cors.Cors;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.BackendRequests;
import io.latchkey.door.EventLoop;
import io.latchkey.door.GuardedHeader;
import io.latchkey.door.IdentityHeaders;
import io.latchkey.door.UrlRules;
import io.latchkey.gate.Arrival;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.wire.AsciiJson;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers a gateway's question whether to let a request through. The route says which headers to believe. */
@Singleton
public final class ForwardAuth {
    private static final CharSequence ORIGINAL_METHOD = HttpHeaders.createOptimized("X-Original-Method");
    private static final CharSequence ORIGINAL_URI = HttpHeaders.createOptimized("X-Original-URI");
    private static final CharSequence ORIGINAL_URL = HttpHeaders.createOptimized("X-Original-URL");
    private static final CharSequence FORWARDED_METHOD = HttpHeaders.createOptimized("X-Forwarded-Method");
    private static final CharSequence FORWARDED_URI = HttpHeaders.createOptimized("X-Forwarded-Uri");
    private static final CharSequence NO_STORE = HttpHeaders.createOptimized("no-store");
    private static final String NGINX = "nginx";
    private static final String FORWARD = "forward";
    private static final String ENVOY = "envoy";

    /** The request that the gateway is holding. */
    private record Original(
            String method, String path, @Nullable String query) {}

    private final Gate gate;
    private final ClientAddresses addresses;

    ForwardAuth(Gate gate, ClientAddresses addresses) {
        this.gate = gate;
        this.addresses = addresses;
    }

    public void handle(HttpServerRequest request, ApiUrl url) {
        String route = url.selector();
        Consumer<Problem> refuse = problem -> refuse(problem, route, request.response());
        if (route.equals(ENVOY)
                || ((route.equals(FORWARD) || route.equals(NGINX))
                        && url.remainder().isEmpty())) {
            EventLoop.withApi(
                    gate.findApi(url.api(), null),
                    (unread, api) -> refuse.accept(gate.turnAway(unread, api, claimed(request, url))),
                    api -> check(request, api, url, refuse));
        } else {
            refuse.accept(Problem.notFound("The routes for gateways are nginx, forward and envoy/**"));
        }
    }

    private void check(HttpServerRequest request, ApiFacts api, ApiUrl url, Consumer<Problem> refuse) {
        addresses.expectTrustedProxy(request);
        MultiMap headers = request.headers();
        Original original = switch (url.selector()) {
            case NGINX -> original(single(headers, ORIGINAL_METHOD), nginxTarget(headers), ORIGINAL_URI);
            case FORWARD -> original(single(headers, FORWARDED_METHOD), single(headers, FORWARDED_URI), FORWARDED_URI);
            default -> new Original(request.method().name(), url.remainder(), request.query());
        };
        boolean preflight = Cors.isPreflight(original.method(), headers);
        if (preflight) {
            Cors.allowPreflight(api, request);
        } else {
            Cors.allow(api, request);
        }
        refuseLookAlikes(headers);
        String prefix = requireNonNullElse(api.gatewayPrefix(), "");
        GateRequest asked = BackendRequests.read(
                api,
                original.method(),
                prefix,
                resource(prefix, original.path()),
                headers,
                original.query(),
                addresses.of(request));
        if (preflight && asked.action().methods().size() == 1) {
            if (url.selector().equals(ENVOY)) {
                // Envoy takes this for a denial and hands it to the browser, which spares the back end.
                request.response().setStatusCode(204).end();
            } else {
                allow(IdentityHeaders::addForPreflight, request.response());
            }
            return;
        }
        EventLoop.ifAllowed(
                gate.decide(asked, new Arrival(original.method(), original.path(), request)),
                refuse,
                allowed -> allow(
                        reply -> {
                            IdentityHeaders.add(allowed.caller(), reply);
                            allowed.addLimitHeaders(reply);
                        },
                        request.response()));
    }

    /**
     * ingress-nginx sends the whole URL in a header of its own, and passes on a client's {@code X-Original-URI}. Plain
     * nginx is set up the other way round. So when there are both, either could be the client's, and they must agree.
     */
    private static String nginxTarget(MultiMap headers) {
        if (!headers.contains(ORIGINAL_URL)) {
            return single(headers, ORIGINAL_URI);
        }
        // If no slash follows the host, the rest is no path and is refused. A slash in a query must not start one.
        String target = single(headers, ORIGINAL_URL).replaceFirst("^[a-zA-Z]+://[^/?#]*", "");
        if (headers.contains(ORIGINAL_URI) && !single(headers, ORIGINAL_URI).equals(target)) {
            throw Problem.badInput(ORIGINAL_URL.toString(), "names another path or query than " + ORIGINAL_URI)
                    .exception();
        }
        return target;
    }

    /** What the gateway says of a request that could not be checked. Where it says nothing, its own question stands in. */
    private static Arrival claimed(HttpServerRequest request, ApiUrl url) {
        if (url.selector().equals(ENVOY)) {
            return new Arrival(request.method().name(), url.remainder(), request);
        }
        boolean nginx = url.selector().equals(NGINX);
        return new Arrival(
                requireNonNullElse(
                        request.getHeader(nginx ? ORIGINAL_METHOD : FORWARDED_METHOD),
                        request.method().name()),
                requireNonNullElse(request.getHeader(nginx ? ORIGINAL_URI : FORWARDED_URI), request.path()),
                request);
    }

    private static Original original(String method, String uri, CharSequence uriHeader) {
        if (!uri.startsWith("/")) {
            throw Problem.badInput(uriHeader.toString(), "must be a path, with or without a query")
                    .exception();
        }
        UrlRules.requireForwardable(uri);
        int mark = uri.indexOf('?');
        return mark < 0
                ? new Original(method, uri, null)
                : new Original(method, uri.substring(0, mark), uri.substring(mark + 1));
    }

    // With two, one may be the client's.
    private static String single(MultiMap headers, CharSequence name) {
        List<String> values = headers.getAll(name);
        if (values.size() != 1) {
            throw Problem.badInput(name.toString(), "the gateway must send this header exactly once")
                    .exception();
        }
        return values.get(0);
    }

    /** The gateway replaces the identity headers by their exact names, so only a refusal stops another spelling. */
    private static void refuseLookAlikes(MultiMap headers) {
        for (Map.Entry<String, String> header : headers) {
            GuardedHeader guarded = GuardedHeader.resembling(header.getKey());
            if (guarded != null && guarded.kind() != GuardedHeader.Kind.PRIVATE && !guarded.isSpelt(header.getKey())) {
                throw Problem.badInput(header.getKey(), "a back end could take this header for " + guarded.spelling())
                        .exception();
            }
        }
    }

    private static ResourcePath resource(String prefix, String path) {
        String below = UrlRules.below(prefix, path);
        if (below == null) {
            throw Problem.forbidden("The path is outside the API's gatewayPrefix")
                    .exception();
        }
        ResourcePath resource = ResourcePath.ofRequest(below);
        if (resource.isReserved()) {
            throw Problem.forbidden(resource.segments().get(0) + " is Latchkey's own endpoint, not the back end's")
                    .exception();
        }
        return resource;
    }

    private static void allow(Consumer<MultiMap> addIdentity, HttpServerResponse response) {
        if (!response.closed()) {
            addIdentity.accept(response.headers().add(HttpHeaders.CACHE_CONTROL, NO_STORE));
            response.end();
        }
    }

    private static void refuse(Problem problem, String route, HttpServerResponse response) {
        if (route.equals(NGINX) && !response.headWritten()) {
            // nginx reads only the head of this reply; its configuration makes a body of this header.
            response.headers().set("X-Auth-Problem", AsciiJson.of(new String(ProblemReplies.body(problem), UTF_8)));
        }
        ProblemReplies.send(problem, response);
    }
}
