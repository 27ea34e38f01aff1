package io.latchkey.grant;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.wire.Text;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a dot segment in every way that a careless back end might read one segment of a path: decoded again and
 * again, with {@code %u002e}, with full-width forms folded to ASCII, with overlong UTF-8, or in another code page.
 * Such a segment could lead above the path that was checked, so no grant allows it.
 */
final class LenientReadings {
    static final String CONTROL = "has a control character";

    private static final int MAX_ROUNDS = 8;
    private static final Pattern ESCAPE = Pattern.compile("(?i)%([0-9a-f]{2})|%u([0-9a-f]{4})");
    /** A lead byte and what old decoders took for its continuation, whose last two bytes hold an ASCII character. */
    private static final Pattern OVERLONG =
            Pattern.compile("(?s)(?:[\\xC0\\xC1]|(?:\\xE0|\\xF0\\x80|\\xF8\\x80{2}|\\xFC\\x80{3})[\\x80\\x81]).");

    private static final Pattern OVERLONG_CONTROL = Pattern.compile("(?:\\xC0|\\xE0\\x80|\\xF0\\x80{2})[\\x80-\\x9F]");
    /** A piece ends at a separator. Back ends also cut it at ; ? or #, and trim its spaces. */
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?U)(?:^|[/\\\\])\\s*+\\.\\.?\\s*+(?:$|[/\\\\;?#])");

    private static final String INVALID = "\uFFFD";

    /** What becomes of bytes that are not UTF-8. */
    private enum Decoder {
        DROPS,
        ACCEPTS_OVERLONG,
        LATIN_1
    }

    private LenientReadings() {}

    /** Why these bytes, which are a segment decoded once, may not be in a path; or null. */
    static @Nullable String fault(byte[] segment) {
        String bytes = new String(segment, ISO_8859_1);

        if (bytes.chars().anyMatch(c -> c < ' ' || c == 0x7F)
                || OVERLONG_CONTROL.matcher(bytes).find()) {
            return CONTROL;
        }
        // In another code page, any such byte could be a separator.
        boolean valid = Text.decodeStrictly(segment, UTF_8) != null;
        if (!valid
                && DOT_SEGMENT
                        .matcher(new String(segment, UTF_8).replace(INVALID, "/"))
                        .find()) {
            return "has a dot segment";
        }
        return Stream.of(Decoder.values())
                .filter(decoder -> decoder != Decoder.LATIN_1 || !valid)
                .map(decoder -> fault(bytes, decoder))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String fault(String segment, Decoder decoder) {
        String bytes = segment;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            String text = decoder == Decoder.LATIN_1 && round == 0
                    ? bytes
                    : asText(decoder == Decoder.ACCEPTS_OVERLONG ? withoutOverlong(bytes) : bytes);
            if (!Text.isStreamSafe(text)) {
                return Text.TOO_MANY_MARKS;
            }
            text = Normalizer.normalize(text, Normalizer.Form.NFKC);
            if (text.indexOf(0) >= 0) {
                return CONTROL;
            }
            if (DOT_SEGMENT.matcher(text).find()) {
                return "has a dot segment";
            }
            if (!ESCAPE.matcher(text).find()) {
                return null;
            }
            bytes = ESCAPE.matcher(asBytes(text)).replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape)));
        }
        return "is percent-encoded more than " + MAX_ROUNDS + " times over";
    }

    private static String unescaped(MatchResult escape) {
        return escape.group(1) != null
                ? Character.toString(HexFormat.fromHexDigits(escape.group(1)))
                : asBytes(Character.toString(HexFormat.fromHexDigits(escape.group(2))));
    }

    private static String withoutOverlong(String bytes) {
        return OVERLONG.matcher(bytes).replaceAll(found -> {
            int high = bytes.charAt(found.end() - 2) & 1;
            int low = bytes.charAt(found.end() - 1) & 0x3F;
            return Matcher.quoteReplacement(Character.toString((high << 6) | low));
        });
    }

    // Bytes are kept in strings, one to a character, so that patterns can match them.
    private static String asText(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8).replace(INVALID, "");
    }

    private static String asBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }
}
