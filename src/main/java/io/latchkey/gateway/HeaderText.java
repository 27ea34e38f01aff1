package io.latchkey.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Puts any text into the visible ASCII that a header carries safely. */
final class HeaderText {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private HeaderText() {}

    /** Leaves only the unreserved characters of RFC 3986, so every URL or form decoder reads it alike. */
    static String percentEncoded(String text) {
        StringBuilder encoded = new StringBuilder(text.length());
        for (byte b : text.getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.length() == text.length() ? text : encoded.toString();
    }

    /** The same JSON value on one line. */
    static String asciiJson(String json) {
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
