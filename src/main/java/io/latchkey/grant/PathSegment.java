package io.latchkey.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text between two slashes of a request's path.
 *
 * @param text decoded once
 * @param doubt why back ends could disagree on where it starts and ends, or on what it says; null if they cannot
 */
record PathSegment(String text, @Nullable String doubt) {
    private static final Pattern ENCODED_SEPARATOR = Pattern.compile("(?i)%(?:25)*(?:u00)?(2f|5c|3b)");
    private static final Pattern SEPARATOR = Pattern.compile("[/\\\\]");

    /** Throws a 400 for a segment that no grant makes safe. */
    static PathSegment read(String raw) {
        if (isPlain(raw)) {
            return new PathSegment(raw, null);
        }
        if (raw.indexOf('#') >= 0 || raw.indexOf('?') >= 0) {
            throw refused("has a # or ? that is not encoded");
        }
        byte[] bytes = PercentCoding.decode(raw);
        if (bytes == null) {
            throw refused("has a % that is not followed by two hex digits; send % as %25");
        }
        String text = Text.decodeStrictly(bytes, UTF_8);
        String fault = text != null && Text.hasControl(text) ? LenientReadings.CONTROL : LenientReadings.fault(bytes);
        if (fault != null) {
            throw refused(fault);
        }
        return text == null
                ? new PathSegment(raw, "has an escape that is not UTF-8")
                : new PathSegment(text, doubtOf(text));
    }

    /** Why no request can be known to have this decoded segment, or null. */
    static @Nullable String fault(String text) {
        String fault = Text.hasControl(text) ? LenientReadings.CONTROL : LenientReadings.fault(text.getBytes(UTF_8));
        return fault != null ? fault : doubtOf(text);
    }

    static ProblemException refused(String cause) {
        return Problem.badInput("The path " + cause).exception();
    }

    private static @Nullable String doubtOf(String text) {
        // Some back ends fold full-width forms to ASCII, and some decode twice.
        String folded = ENCODED_SEPARATOR
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
        if (SEPARATOR.matcher(folded).find()) {
            return "has a backslash or an encoded separator";
        }
        // Servlet containers drop what follows a semicolon, and others trim spaces.
        return folded.split(";", 2)[0].isBlank() ? "has an empty segment" : null;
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
}
