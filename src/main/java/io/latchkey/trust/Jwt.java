package io.latchkey.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.IssuerFacts;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.Text;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/** A JWT that has been read but not yet believed. Its messages never quote it. */
public final class Jwt {
    private static final int MAX_LENGTH = 16 * 1024;

    private final String compact;
    private final ObjectNode header;
    private final ObjectNode claims;

    private Jwt(String compact, ObjectNode header, ObjectNode claims) {
        this.compact = compact;
        this.header = header;
        this.claims = claims;
    }

    /** Throws an {@code invalid_grant} for anything but a JWS in compact form whose parts are JSON objects. */
    public static Jwt read(String text) {
        // A JWT from a file often ends in a line break.
        String compact = Text.trim(text);
        if (compact.length() > MAX_LENGTH) {
            throw tooLong();
        }
        String[] parts = compact.split("\\.", 4);
        if (parts.length != 3 || !parts[2].matches("[\\w-]*")) {
            throw refusal("it is not a signed JWT, which has three parts with dots between them");
        }
        return new Jwt(compact, object(parts[0], "header"), object(parts[1], "payload"));
    }

    public static ProblemException refusal(String reason) {
        return Problem.badTokenRequest(Problem.INVALID_GRANT, "The JWT is refused: " + reason)
                .exception();
    }

    public static ProblemException tooLong() {
        return refusal("it is longer than 16 KB");
    }

    String compact() {
        return compact;
    }

    /** Empty if the header has no such text. */
    String header(String name) {
        return requireNonNullElse(header.path(name).textValue(), "");
    }

    public ObjectNode claims() {
        return claims;
    }

    /** A name that starts with a slash is a JSON Pointer (RFC 6901). */
    public JsonNode claim(String name) {
        return name.startsWith("/") ? claims.at(name) : claims.path(name);
    }

    /** A claim's value as text, or each element's if it is an array. An object or null gives none. */
    List<String> values(String name) {
        JsonNode claim = claim(name);
        return (claim.isArray() ? claim.valueStream() : Stream.of(claim))
                .filter(value -> value.isValueNode() && !value.isNull())
                .map(JsonNode::asText)
                .toList();
    }

    public boolean isFrom(IssuerFacts issuer) {
        return issuer.keys().issuer().equals(claims.path("iss").textValue());
    }

    private static ObjectNode object(String encoded, String part) {
        try {
            String json = Text.decodeStrictly(Base64.getUrlDecoder().decode(encoded), UTF_8);
            return JsonInput.parseObject(requireNonNullElse(json, ""));
        } catch (IllegalArgumentException | ProblemException e) {
            throw refusal("its " + part + " is not a JSON object in Base64, repeats a name, or is nested too deeply");
        }
    }
}
