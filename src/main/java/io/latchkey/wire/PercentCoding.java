package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The one reader and writer of percent-encoding (RFC 3986 section 2.1). */
public final class PercentCoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentCoding() {}

    /** Leaves only the unreserved characters, so that every URL or form decoder reads the result alike. */
    public static String encode(String text) {
        return escape(text.getBytes(UTF_8), c -> Character.isLetterOrDigit(c) || "-._~".indexOf(c) >= 0);
    }

    /** Escapes each byte that is not ASCII, or that {@code stays} does not accept. */
    public static String escape(byte[] bytes, IntPredicate stays) {
        StringBuilder escaped = new StringBuilder(bytes.length);
        for (byte b : bytes) {
            if (b >= 0 && stays.test(b)) {
                escaped.append((char) b);
            } else {
                escaped.append('%').append(HEX.toHexDigits(b));
            }
        }
        return escaped.toString();
    }

    /**
     * Yields bytes, so that the caller chooses the character set. Returns null if an escape is incomplete.
     *
     * @param raw one character per byte, as the HTTP server presents a URL
     */
    public static byte @Nullable [] decode(String raw) {
        byte[] bytes = new byte[raw.length()];
        int length = 0;
        int i = 0;
        while (i < raw.length()) {
            int c = raw.charAt(i);
            if (c == '%') {
                if (i + 2 >= raw.length()
                        || !HexFormat.isHexDigit(raw.charAt(i + 1))
                        || !HexFormat.isHexDigit(raw.charAt(i + 2))) {
                    return null;
                }
                c = HexFormat.fromHexDigits(raw, i + 1, i + 3);
                i += 2;
            } else if (c > 0xFF) {
                return null;
            }
            bytes[length++] = (byte) c;
            i++;
        }
        return Arrays.copyOf(bytes, length);
    }
}
