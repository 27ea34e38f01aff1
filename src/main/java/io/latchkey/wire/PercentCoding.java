package io.latchkey.wire;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Percent-decoding (RFC 3986 section 2.1) that yields bytes, so that the caller chooses the character set. */
public final class PercentCoding {
    private PercentCoding() {}

    /**
     * Returns null if an escape is incomplete.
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
