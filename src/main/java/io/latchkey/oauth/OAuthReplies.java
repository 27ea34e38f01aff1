package io.latchkey.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.wire.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;

/** Writes the replies of the OAuth endpoints. */
final class OAuthReplies {
    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");
    private static final CharSequence NO_STORE = HttpHeaders.createOptimized("no-store");

    private OAuthReplies() {}

    static void send(HttpServerResponse response, Buffer json) {
        if (!response.closed() && !response.headWritten()) {
            response.headers().add(HttpHeaders.CONTENT_TYPE, JSON).add(HttpHeaders.CACHE_CONTROL, NO_STORE);
            response.end(json);
        }
    }

    /** Latchkey's error, with the members of RFC 6749 section 5.2 beside its own. */
    static void refuse(Problem problem, HttpServerResponse response) {
        if (response.closed() || response.headWritten()) {
            return;
        }
        ObjectNode body = (ObjectNode) Json.read(new String(ProblemReplies.body(problem), UTF_8));
        body.put("error", errorOf(problem))
                .put("error_description", problem.errorMessage().replaceAll("[^ !#-\\[\\]-~]", "?"));
        if (problem.statusCode() == 401) {
            response.putHeader(Problem.CHALLENGE, "Bearer");
        }
        problem.headers().forEach(response::putHeader);
        send(response.setStatusCode(problem.statusCode()), Buffer.buffer(body.toString()));
    }

    private static String errorOf(Problem problem) {
        return switch (problem.errorCode()) {
            case Problem.INVALID_GRANT -> "invalid_grant";
            case Problem.INVALID_SCOPE -> "invalid_scope";
            case Problem.UNSUPPORTED_GRANT_TYPE -> "unsupported_grant_type";
            case Problem.INVALID_TARGET -> "invalid_target";
            case Problem.UNSUPPORTED_RESPONSE_TYPE -> "unsupported_response_type";
            default ->
                switch (problem.statusCode()) {
                    case 401 -> "invalid_client";
                    case 403 -> "unauthorized_client";
                    case 429, 503 -> "temporarily_unavailable";
                    case 500 -> "server_error";
                    default -> "invalid_request";
                };
        };
    }
}
