package io.latchkey.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.core.Response;
import java.util.function.BiConsumer;

/** Writes a problem's wire form, for JAX-RS and for Vert.x. */
public final class ProblemReplies {
    private static final String JSON = "application/json;charset=UTF-8";

    private ProblemReplies() {}

    public static Response response(Problem problem) {
        Response.ResponseBuilder reply = Response.status(problem.statusCode()).entity(body(problem));
        headers(problem, reply::header);
        return reply.build();
    }

    /** Does nothing when the client has gone or a reply has begun. */
    public static void send(Problem problem, HttpServerResponse response) {
        if (response.closed() || response.headWritten()) {
            return;
        }
        headers(problem, response::putHeader);
        response.setStatusCode(problem.statusCode()).end(Buffer.buffer(body(problem)));
    }

    private static void headers(Problem problem, BiConsumer<String, String> header) {
        header.accept("Content-Type", JSON);
        header.accept("Cache-Control", "no-store");
        problem.headers().forEach(header);
        if (problem.statusCode() == 401 && !problem.headers().containsKey(Problem.CHALLENGE)) {
            header.accept(Problem.CHALLENGE, "Bearer");
        }
    }

    /** Every error reply passes through here, so this is also where a 503 is logged. */
    public static byte[] body(Problem problem) {
        if (problem.statusCode() == 503) {
            OutageLog.warn(problem.errorMessage(), "Answered 503: " + problem.errorMessage());
        }
        StringBuilder json = new StringBuilder(192)
                .append("{\n  \"statusCode\": ")
                .append(problem.statusCode())
                .append(",\n  \"errorCode\": ")
                .append(problem.errorCode());
        member(json, "errorMessage", problem.errorMessage());
        if (problem.field() != null) {
            member(json, "field", problem.field());
        }
        return json.append("\n}\n").toString().getBytes(UTF_8);
    }

    private static void member(StringBuilder json, String name, String text) {
        json.append(",\n  \"").append(name).append("\": \"");
        JsonStringEncoder.getInstance().quoteAsString(text, json);
        json.append('"');
    }
}
