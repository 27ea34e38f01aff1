package io.latchkey.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.problem.Problem;
import io.latchkey.wire.JsonInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The body of a management request: at most 1 MB, and labelled as JSON. */
public final class JsonBody {
    private static final int MAX_BYTES = 1024 * 1024;
    private static final Pattern JSON = Pattern.compile("(?i)\\s*application/(merge-patch\\+)?json\\s*(;.*)?");

    private final byte[] bytes;
    private final String contentType;

    private JsonBody(byte[] bytes, String contentType) {
        this.bytes = bytes;
        this.contentType = contentType;
    }

    static JsonBody read(InputStream stream, Function<String, @Nullable String> headers) {
        String contentType = requireJson(headers.apply("Content-Type"));
        String declared = requireNonNullElse(headers.apply("Content-Length"), "");
        try {
            if (!declared.matches("[0-9]{1,18}") || Long.parseLong(declared) <= MAX_BYTES) {
                byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
                if (bytes.length <= MAX_BYTES) {
                    return new JsonBody(bytes, contentType);
                }
            }
        } catch (IOException e) {
            throw Problem.badInput("The body did not arrive whole").exception();
        }
        throw Problem.tooLarge("The body is larger than 1 MB").exception();
    }

    /** A cross-site form cannot send this type, and a browser would add cached Basic credentials to one. */
    public static String requireJson(@Nullable String contentType) {
        if (contentType == null || !JSON.matcher(contentType).matches()) {
            throw Problem.unsupportedMediaType("Content-Type must be application/json")
                    .exception();
        }
        return contentType;
    }

    boolean isEmpty() {
        return bytes.length == 0;
    }

    JsonNode asValue() {
        return JsonInput.parse(bytes, contentType);
    }

    ObjectNode asObject() {
        return JsonInput.parseObject(bytes, contentType);
    }
}
