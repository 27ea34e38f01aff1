package io.latchkey.wire;

import java.util.HexFormat;

/** JSON for a header, which carries only visible ASCII safely. */
public final class AsciiJson {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private AsciiJson() {}

    /** The same JSON value on one line. */
    public static String of(String json) {
        StringBuilder ascii = new StringBuilder(json.length());
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c > '~') {
                ascii.append("\\u").append(HEX.toHexDigits(c));
            } else if (c >= ' ') {
                ascii.append(c);
            }
        }
        return ascii.toString();
    }
}
