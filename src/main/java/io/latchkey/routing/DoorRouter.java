package io.latchkey.routing;

import io.latchkey.api.ApiFacts;
import io.latchkey.cors.Cors;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.EventLoop;
import io.latchkey.door.UrlRules;
import io.latchkey.forwardauth.ForwardAuth;
import io.latchkey.gate.AccessFilter;
import io.latchkey.gate.Arrival;
import io.latchkey.gate.Gate;
import io.latchkey.oauth.Discovery;
import io.latchkey.oauth.OAuthEndpoints;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.proxy.Proxy;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Sends each request to its door, or on to JAX-RS. It runs ahead of Quarkus's own handlers, so their body limit does
 * not bind the proxy, and it reads the path as it was sent, where a route pattern would see it normalised.
 */
@Singleton
final class DoorRouter {
    private static final String REST = "/rest/";
    private static final String AUTH = "/auth/";

    private final Gate gate;
    private final Proxy proxy;
    private final ForwardAuth forwardAuth;
    private final OAuthEndpoints oauth;
    private final Discovery discovery;
    private final Http2Limits http2Limits;
    private final DateHeader date;
    private final long maxBodyBytes;

    DoorRouter(
            Gate gate,
            Proxy proxy,
            ForwardAuth forwardAuth,
            OAuthEndpoints oauth,
            Discovery discovery,
            Http2Limits http2Limits,
            Clock clock,
            @ConfigProperty(name = "quarkus.http.limits.max-body-size") MemorySize maxBody) {
        this.gate = gate;
        this.proxy = proxy;
        this.forwardAuth = forwardAuth;
        this.oauth = oauth;
        this.discovery = discovery;
        this.http2Limits = http2Limits;
        this.date = new DateHeader(clock);
        this.maxBodyBytes = maxBody.asLongValue();
    }

    void install(@Observes Router router) {
        router.route().order(RouteConstants.ROUTE_ORDER_BODY_HANDLER + 1).handler(this::route);
    }

    private void route(RoutingContext context) {
        date.addTo(context.response());
        Problem oversized = http2Limits.fault(context.request());
        if (oversized != null) {
            ProblemReplies.send(oversized, context.response());
            return;
        }
        String path = context.request().path();
        boolean rest = path.startsWith(REST);
        ApiUrl url = rest || path.startsWith(AUTH) ? ApiUrl.parse(path, REST.length()) : null;
        if (url == null) {
            if (!discovery.handle(context.request())) {
                passToQuarkus(context);
            }
        } else if (!rest) {
            forwardAuth.handle(context.request(), url);
        } else if (url.endpoint() == null) {
            resource(context, url);
        } else {
            endpoint(context, url);
        }
    }

    private void resource(RoutingContext context, ApiUrl url) {
        HttpServerRequest request = context.request();
        BiConsumer<Problem, @Nullable ApiFacts> turnAway =
                (unread, api) -> Proxy.refuse(request, gate.turnAway(unread, api, Arrival.of(request)));
        EventLoop.withApi(gate.findApi(url.api(), url.selector()), turnAway, api -> {
            if (answersPreflight(request, api)) {
                return;
            }
            if (api.upstream() == null) {
                AccessFilter.apiFound(context, api);
                passToQuarkus(context);
            } else {
                proxy.handle(request, api, url);
            }
        });
    }

    private void endpoint(RoutingContext context, ApiUrl url) {
        HttpServerRequest request = context.request();
        Runnable serve = () -> {
            if (!oauth.handle(request, url)) {
                passToQuarkus(context);
            }
        };
        if (!request.headers().contains(HttpHeaders.ORIGIN)) {
            serve.run();
            return;
        }
        // An endpoint has its own answer for an API that is unknown or cannot be looked up.
        CompletableFuture<Optional<ApiFacts>> ifKnown =
                gate.findApi(url.api(), null).handle((api, failure) -> Optional.ofNullable(api));
        EventLoop.then(ifKnown, problem -> ProblemReplies.send(problem, request.response()), api -> {
            if (api.isEmpty() || !answersPreflight(request, api.get())) {
                serve.run();
            }
        });
    }

    private void passToQuarkus(RoutingContext context) {
        HttpServerRequest request = context.request();
        Problem fault = UrlRules.faultOfOwn(request.uri(), request.path());
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (fault == null && length != null && Long.parseLong(length) > maxBodyBytes) {
            // Quarkus would refuse it too, but with no errorMessage.
            fault = Problem.tooLarge("The body is too large for any of Latchkey's own endpoints");
            fault = request.version() == HttpVersion.HTTP_2 ? fault : fault.withHeader("Connection", "close");
        }
        if (fault == null) {
            context.next();
        } else {
            ProblemReplies.send(fault, context.response());
        }
    }

    private static boolean answersPreflight(HttpServerRequest request, ApiFacts api) {
        if (Cors.isPreflight(request.method().name(), request.headers())) {
            Cors.allowPreflight(api, request);
            request.response().setStatusCode(204).end();
            return true;
        }
        Cors.allow(api, request);
        return false;
    }
}
