package io.latchkey.problem;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An error as a client sees it. A message never holds a token or a password.
 *
 * @param field the part of the request at fault, such as {@code grants[0].resource}
 * @param headers sent with the reply
 */
public record Problem(
        int statusCode,
        int errorCode,
        String errorMessage,
        @Nullable String field,
        Map<String, String> headers) {

    public static final int OVER_LIMIT = 4292;
    public static final int INVALID_GRANT = 4002;
    public static final int INVALID_SCOPE = 4003;
    public static final int UNSUPPORTED_GRANT_TYPE = 4004;
    public static final int INVALID_TARGET = 4005;
    public static final int UNSUPPORTED_RESPONSE_TYPE = 4006;
    public static final String CHALLENGE = "WWW-Authenticate";

    public static final Problem TOKEN_NOT_FOUND = tokenRefused("Auth Token not found");
    public static final Problem TOKEN_EXPIRED = tokenRefused("Auth Token has expired");
    public static final Problem TOKEN_DISABLED = tokenRefused("Auth Token is disabled");
    public static final Problem ADDRESS_NOT_ALLOWED = forbidden("This token may not be used from this address");

    public static Problem badInput(String message) {
        return of(400, 4001, message);
    }

    public static Problem badInput(String field, String cause) {
        return badInput(field + ": " + cause).at(field);
    }

    /** A 400 for which OAuth has a name of its own. */
    public static Problem badTokenRequest(int code, String message) {
        return of(400, code, message);
    }

    public static Problem noCredential(String cause) {
        return of(401, 4011, "Auth Token not found or not authorized: " + cause);
    }

    public static Problem unknownApi(String name) {
        return tokenRefused("Project not found:" + name);
    }

    public static Problem signOnRefused(String message) {
        return of(401, 4013, message);
    }

    public static Problem forbidden(String message) {
        return of(403, 4031, message);
    }

    public static Problem notFound(String message) {
        return of(404, 4040, message);
    }

    public static Problem methodNotAllowed(String message) {
        return of(405, 4051, message);
    }

    public static Problem conflict(String message) {
        return of(409, 4091, message);
    }

    public static Problem conflict(String field, String cause) {
        return conflict(field + ": " + cause).at(field);
    }

    public static Problem preconditionFailed(String message) {
        return of(412, 4121, message);
    }

    public static Problem tooLarge(String message) {
        return of(413, 4131, message);
    }

    public static Problem urlTooLong(String message) {
        return of(414, 4141, message);
    }

    public static Problem headersTooLarge(String message) {
        return of(431, 4311, message);
    }

    public static Problem unsupportedMediaType(String message) {
        return of(415, 4151, message);
    }

    public static Problem throttled(long seconds) {
        // RFC 6585 section 4
        return of(429, 4291, "Too many failed sign-ons; try again in " + seconds + " seconds")
                .withHeader("Retry-After", Long.toString(seconds));
    }

    public static Problem overLimit(String message) {
        return of(429, OVER_LIMIT, message);
    }

    public static Problem badGateway(String message) {
        return of(502, 5021, message);
    }

    public static Problem unavailable(String cause) {
        return of(503, 5031, "Service unavailable: " + cause).withHeader("Retry-After", "1");
    }

    public static Problem gatewayTimeout(String message) {
        return of(504, 5041, message);
    }

    static Problem bug(String id) {
        return of(500, 5001, "Internal error " + id);
    }

    /** For a status that the framework chose. */
    static Problem ofStatus(int status, String message) {
        return status == 404 ? notFound(message) : of(status, status * 10 + 1, message);
    }

    // Clients match this prefix.
    private static Problem tokenRefused(String cause) {
        return of(401, 4012, "Auth Token cannot be accepted: " + cause);
    }

    private static Problem of(int status, int code, String message) {
        return new Problem(status, code, message, null, Map.of());
    }

    public Problem at(String path) {
        return new Problem(statusCode, errorCode, errorMessage, path, headers);
    }

    public Problem withHeader(String name, String value) {
        return withHeaders(header -> header.accept(name, value));
    }

    /** The {@code source} passes each header's name and value to the consumer that it is given. */
    public Problem withHeaders(Consumer<BiConsumer<String, String>> source) {
        Map<String, String> more = new HashMap<>(headers);
        source.accept(more::put);
        return new Problem(statusCode, errorCode, errorMessage, field, Collections.unmodifiableMap(more));
    }

    /** Gives a 401 its challenge (RFC 9110 section 11.6.1) and leaves any other problem as it is. */
    public Problem withChallenge(String challenge) {
        return statusCode == 401 ? withHeader(CHALLENGE, challenge) : this;
    }

    public ProblemException exception() {
        return new ProblemException(this);
    }
}
