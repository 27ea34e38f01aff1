package io.latchkey.cors;

import io.latchkey.api.ApiFacts;
import io.latchkey.grant.MethodRule;
import io.latchkey.problem.Problem;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;

/**
 * An API's {@code corsOrigins}. Credentialed mode is never allowed: a page sends its token in a header, and gets no
 * use of a Basic password that the browser remembers.
 */
public final class Cors {
    private static final String METHODS = "GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS";
    private static final String PREFLIGHT_SECONDS = "600";

    private Cors() {}

    public static boolean isPreflight(String method, MultiMap headers) {
        return method.equals("OPTIONS")
                && headers.contains(HttpHeaders.ORIGIN)
                && headers.contains(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
    }

    /** Lets a page of a listed origin read the reply, and says whether it did. */
    public static boolean allow(ApiFacts api, HttpServerRequest request) {
        List<String> listed = api.corsOrigins();
        if (listed.isEmpty()) {
            return false;
        }
        MultiMap reply = request.response().headers().add(HttpHeaders.VARY, "Origin");
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        boolean any = listed.contains("*");
        if (origin == null || !(any || listed.contains(origin))) {
            return false;
        }
        reply.set(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, any ? "*" : origin);
        reply.set(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "*");
        return true;
    }

    /** Sets a preflight's reply headers, or throws a 403. */
    public static void allowPreflight(ApiFacts api, HttpServerRequest request) {
        if (!allow(api, request)) {
            throw Problem.forbidden("This origin is not among the API's corsOrigins")
                    .exception();
        }
        MultiMap reply = request.response().headers();
        String method = request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
        boolean another = method != null && MethodRule.of(method) != null && !MethodRule.isOrdinary(method);
        reply.set(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, another ? METHODS + ", " + method : METHODS);
        reply.set(HttpHeaders.ACCESS_CONTROL_MAX_AGE, PREFLIGHT_SECONDS);
        // Named, because a wildcard does not cover Authorization.
        String wanted = request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS);
        if (wanted != null) {
            reply.set(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, wanted);
        }
    }
}
