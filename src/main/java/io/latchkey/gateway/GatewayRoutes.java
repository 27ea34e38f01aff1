package io.latchkey.gateway;

import io.latchkey.api.ApiFacts;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Sends each request to its door, or on to JAX-RS. It runs ahead of Quarkus's own handlers, so their body limit does
 * not bind the proxy, and it reads the path as it was sent, where a route pattern would see it normalised.
 */
@Singleton
final class GatewayRoutes {
    private static final String REST = "/rest/";
    private static final String AUTH = "/auth/";

    private final ApiLookup apis;
    private final Proxy proxy;
    private final ForwardAuth forwardAuth;
    private final OAuthEndpoints oauth;
    private final long maxBodyBytes;

    GatewayRoutes(
            ApiLookup apis,
            Proxy proxy,
            ForwardAuth forwardAuth,
            OAuthEndpoints oauth,
            @ConfigProperty(name = "quarkus.http.limits.max-body-size") MemorySize maxBody) {
        this.apis = apis;
        this.proxy = proxy;
        this.forwardAuth = forwardAuth;
        this.oauth = oauth;
        this.maxBodyBytes = maxBody.asLongValue();
    }

    void install(@Observes Router router) {
        router.route().order(RouteConstants.ROUTE_ORDER_BODY_HANDLER + 1).handler(this::route);
    }

    private void route(RoutingContext context) {
        String path = context.request().path();
        boolean rest = path.startsWith(REST);
        DoorPath door = rest || path.startsWith(AUTH) ? DoorPath.parse(path, REST.length()) : null;
        if (door == null) {
            passToQuarkus(context);
        } else if (!rest) {
            forwardAuth.handle(context.request(), door);
        } else if (door.endpoint() == null) {
            resource(context, door);
        } else {
            endpoint(context, door);
        }
    }

    private void resource(RoutingContext context, DoorPath door) {
        HttpServerRequest request = context.request();
        Consumer<Problem> refuse = problem -> Proxy.refuse(request, problem);
        EventLoop.then(apis.forCheck(door.api(), door.selector()), refuse, api -> {
            if (answersPreflight(request, api)) {
                return;
            }
            if (api.upstream() == null) {
                passToQuarkus(context);
            } else {
                proxy.handle(request, api, door);
            }
        });
    }

    private void endpoint(RoutingContext context, DoorPath door) {
        HttpServerRequest request = context.request();
        Runnable serve = () -> {
            if (!oauth.handle(request, door)) {
                passToQuarkus(context);
            }
        };
        if (!request.headers().contains(HttpHeaders.ORIGIN)) {
            serve.run();
            return;
        }
        // An endpoint has its own answer for an API that is unknown or cannot be looked up.
        EventLoop.then(apis.ifKnown(door.api()), problem -> ProblemReplies.send(problem, request.response()), api -> {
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
