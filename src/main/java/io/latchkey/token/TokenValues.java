package io.latchkey.token;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.latchkey.input.Checks;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Makes token values, and says which text can be one. */
@Singleton
public class TokenValues {
    public static final int MAX_LENGTH = 128;

    private static final String ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    private final SecureRandom random = new SecureRandom();

    /** 1 to 128 visible ASCII characters without a colon. */
    public static boolean isValid(String value) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c <= ' ' || c >= 0x7F || c == ':') {
                return false;
            }
        }
        return !value.isEmpty() && value.length() <= MAX_LENGTH;
    }

    /**
     * The value in what a client presents, at any endpoint: without outer white space, and without a suffix such as the
     * {@code :1} that the vendor's clients append.
     */
    public static String presented(String text) {
        int colon = text.indexOf(':');
        return Text.trim(colon < 0 ? text : text.substring(0, colon));
    }

    /** A value that an administrator chose. A colon stays, to be refused: cutting there would store a weaker value. */
    public static @Nullable Secret chosen(@Nullable Secret typed) {
        return typed == null ? null : Secret.of(Text.trim(typed.reveal()));
    }

    /** Reads a SHA-256 in hex, or in either kind of Base64. Anything else is a 400. */
    static byte[] readHash(Secret typed) {
        String text = Text.trim(typed.reveal());
        if (text.matches("[0-9a-fA-F]{64}")) {
            return HexFormat.of().parseHex(text);
        }
        Checks.require(
                text.matches("[\\w+/-]{43}=?"),
                "sha256",
                "must be a SHA-256: 64 hex digits, or 44 characters of Base64");
        return Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
    }

    /** The end of a generated value, by which people tell tokens apart. */
    public static String hint(Secret generated) {
        return generated.reveal().substring(generated.reveal().length() - 4);
    }

    public Secret forSignOn() {
        byte[] bytes = new byte[16];
        random.nextBytes(bytes);
        return Secret.of(HexFormat.of().formatHex(bytes));
    }

    /** With a prefix, the value ends in a checksum by which a secret scanner knows it for real. */
    public Secret forAdministrator(@Nullable String prefix) {
        if (prefix == null) {
            return Secret.of(randomText(20));
        }
        String body = randomText(30);
        return Secret.of(prefix + "_" + body + checksum(body));
    }

    /** The CRC-32 of the random part, as six digits of base 62. */
    static String checksum(String body) {
        CRC32 crc = new CRC32();
        crc.update(body.getBytes(US_ASCII));
        char[] digits = new char[6];
        long rest = crc.getValue();
        for (int i = digits.length - 1; i >= 0; i--) {
            digits[i] = ALPHABET.charAt((int) (rest % ALPHABET.length()));
            rest /= ALPHABET.length();
        }
        return new String(digits);
    }

    private String randomText(int length) {
        StringBuilder text = new StringBuilder(length);
        random.ints(length, 0, ALPHABET.length()).forEach(index -> text.append(ALPHABET.charAt(index)));
        return text.toString();
    }
}
