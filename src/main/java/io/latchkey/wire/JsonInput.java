package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.problem.Problem;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a request body as JSON. Errors give a position and never quote the body, which may hold a password. */
public final class JsonInput {
    private static final int MAX_DEPTH = 32;
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([\\w.:-]+)");
    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonInput() {}

    public static ObjectNode parseObject(byte[] body, @Nullable String contentType) {
        return parseObject(decode(body, contentType));
    }

    public static ObjectNode parseObject(String text) {
        if (parse(text) instanceof ObjectNode object) {
            return object;
        }
        throw Problem.badInput("The body must be a JSON object").exception();
    }

    public static JsonNode parse(byte[] body, @Nullable String contentType) {
        return parse(decode(body, contentType));
    }

    private static JsonNode parse(String text) {
        if (text.isBlank()) {
            throw Problem.badInput("The body is empty; JSON is expected").exception();
        }
        try {
            return MAPPER.readTree(text);
        } catch (StreamConstraintsException e) {
            throw Problem.badInput("The JSON is nested deeper than " + MAX_DEPTH
                            + " levels, or has an overlong name or number")
                    .exception();
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = String.valueOf(e.getOriginalMessage()).startsWith("Duplicate field")
                    ? "repeats a field"
                    : "is not valid JSON";
            String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw Problem.badInput("The body " + cause + where).exception();
        }
    }

    /**
     * The body's text for a sign-on. Any bytes pass as windows-1252, because a password that was stored garbled must
     * go on matching what its client sends.
     */
    public static String decodeLeniently(byte[] body, @Nullable String contentType) {
        String text = decodeMarked(body, contentType);
        return text != null ? text : Text.decode(body);
    }

    /** The body's text, without a byte-order mark. Bytes that look like an unnamed, non-Western code page are a 400. */
    public static String decode(byte[] body, @Nullable String contentType) {
        String text = decodeMarked(body, contentType);
        String doubt = text == null ? WesternText.doubt(body) : null;
        if (doubt != null) {
            throw Problem.badInput("The body " + doubt + "; send UTF-8, or name its charset in Content-Type")
                    .exception();
        }
        return text != null ? text : Text.decode(body);
    }

    /** The text without a byte-order mark, if it is in Unicode or in the character set that is declared. */
    private static @Nullable String decodeMarked(byte[] body, @Nullable String contentType) {
        Charset wide = utf16(body);
        String text = Text.decodeStrictly(body, wide != null ? wide : UTF_8);
        if (text == null && wide != null) {
            throw Problem.badInput("The body starts as UTF-16 but is not valid UTF-16")
                    .exception();
        }
        // Valid UTF-8 wins over a label: many clients send it under a default of ISO-8859-1.
        if (text == null) {
            Charset declared = declared(contentType);
            text = declared == null ? null : Text.decodeStrictly(body, declared);
        }
        return text != null && text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    // JSON starts with an ASCII character, so a zero byte gives UTF-16 away (RFC 4627 section 3).
    private static @Nullable Charset utf16(byte[] body) {
        if (body.length < 2) {
            return null;
        }
        if (body[0] == 0 || (body[0] == (byte) 0xFE && body[1] == (byte) 0xFF)) {
            return UTF_16BE;
        }
        return body[1] == 0 || (body[0] == (byte) 0xFF && body[1] == (byte) 0xFE) ? UTF_16LE : null;
    }

    private static @Nullable Charset declared(@Nullable String contentType) {
        Matcher label = CHARSET.matcher(contentType == null ? "" : contentType);
        if (!label.find()) {
            return null;
        }
        try {
            Charset charset = Charset.forName(label.group(1));
            // As in browsers, ISO-8859-1 means windows-1252, which is the fallback anyway.
            return charset.equals(ISO_8859_1) ? null : charset;
        } catch (IllegalArgumentException e) {
            throw Problem.unsupportedMediaType("Unknown character set " + label.group(1) + "; send UTF-8")
                    .exception();
        }
    }
}
