package io.latchkey.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The decoded segments of a request's path below its API. A path that a back end could read as another is refused,
 * never repaired, so the path that was checked is the path that is served.
 */
public final class ResourcePath {
    public static final ResourcePath ROOT = new ResourcePath(List.of());

    private static final Pattern STILL_ENCODED = Pattern.compile("(?i)%(?:25)*(?:u00)?(2e|2f|5c|3b|00)");

    private final List<String> segments;

    private ResourcePath(List<String> segments) {
        this.segments = segments;
    }

    /**
     * Reads a path as it was sent, without its query. One leading and one trailing slash mean nothing.
     *
     * @throws ProblemException a 400 that names the cause
     */
    public static ResourcePath parse(String raw) {
        List<String> segments = new ArrayList<>(4);
        int start = raw.startsWith("/") ? 1 : 0;
        while (start < raw.length()) {
            int slash = raw.indexOf('/', start);
            int end = slash < 0 ? raw.length() : slash;
            segments.add(decode(raw.substring(start, end)));
            start = end + 1;
        }
        return new ResourcePath(segments);
    }

    public List<String> segments() {
        return Collections.unmodifiableList(segments);
    }

    /** The path without its first segments. */
    public ResourcePath below(int count) {
        return new ResourcePath(segments.subList(Math.min(count, segments.size()), segments.size()));
    }

    /** Whether the first segment starts with {@code @}, which marks Latchkey's own endpoints. */
    public boolean isReserved() {
        return !segments.isEmpty() && segments.get(0).startsWith("@");
    }

    @Override
    public String toString() {
        return String.join("/", segments);
    }

    private static String decode(String raw) {
        if (isPlain(raw)) {
            return raw;
        }
        if (raw.indexOf('#') >= 0 || raw.indexOf('?') >= 0) {
            throw refused("has a # or ? that is not encoded");
        }
        byte[] bytes = PercentCoding.decode(raw);
        String segment = bytes == null ? null : Text.decodeStrictly(bytes, UTF_8);
        if (segment == null) {
            throw refused("is not percent-encoded UTF-8");
        }
        String fault = fault(segment);
        if (fault != null) {
            throw refused(fault);
        }
        return segment;
    }

    private static boolean isPlain(String raw) {
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            if (c <= ' ' || c >= 0x7F || c == '%' || c == '\\' || c == ';' || c == '#' || c == '?') {
                return false;
            }
        }
        return !raw.isEmpty() && raw.charAt(0) != '.';
    }

    /** Why a back end could misread this decoded segment, or null. */
    static @Nullable String fault(String segment) {
        if (Text.hasControl(segment)) {
            return "has a control character";
        }
        if (!Text.isStreamSafe(segment)) {
            return Text.TOO_MANY_MARKS;
        }
        // Some back ends fold full-width forms to ASCII, and some decode twice.
        String folded = Normalizer.normalize(segment, Normalizer.Form.NFKC);
        folded = STILL_ENCODED
                .matcher(folded)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
        if (folded.contains("/") || folded.contains("\\") || folded.contains("\0")) {
            return "has a backslash or an encoded separator";
        }
        // Servlet containers drop what follows a semicolon; others trim spaces, or cut at ? or # once decoded.
        String name = folded.split(";", 2)[0].strip();
        if (name.isEmpty()) {
            return "has an empty segment";
        }
        String cut = name.split("[?#]", 2)[0].strip();
        return cut.equals(".") || cut.equals("..") ? "has a dot segment" : null;
    }

    private static ProblemException refused(String cause) {
        return Problem.badInput("The path " + cause).exception();
    }
}
