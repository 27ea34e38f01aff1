package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Text from clients: its encoding, its Unicode form, and what may be stored or logged. */
public final class Text {
    public static final int MAX_NAME = 256;
    public static final int MAX_PASSWORD = 1024;
    public static final String TOO_MANY_MARKS = "has more than 30 combining marks in a row";

    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** No name is this long, and normalising a longer run of combining marks would take quadratic time. */
    private static final int ALWAYS_NORMALIZED = 1024;

    /** A character in NFC stands for at most this many in any other form. */
    private static final int MAX_DECOMPOSITION = 4;

    private Text() {}

    /** Reads UTF-8, or else the Western code page that older clients use. */
    public static String decode(byte[] bytes) {
        String text = decodeStrictly(bytes, UTF_8);
        if (text == null) {
            text = decodeStrictly(bytes, WINDOWS_1252);
        }
        return text != null ? text : new String(bytes, ISO_8859_1);
    }

    /** Returns null if the bytes are not text in that character set. */
    public static @Nullable String decodeStrictly(byte[] bytes, Charset charset) {
        String text = new String(bytes, charset);
        if (text.indexOf(0xFFFD) < 0) {
            return text;
        }
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    /**
     * Whether no more than 30 combining marks stand in a row (UAX 15, section 13). Test a client's text with this before
     * normalising it, which takes quadratic time on a longer run.
     */
    public static boolean isStreamSafe(String text) {
        int run = 0;
        for (int i = 0; i < text.length() && run <= 30; i += Character.charCount(text.codePointAt(i))) {
            run = isMark(text.codePointAt(i)) ? run + 1 : 0;
        }
        return run <= 30;
    }

    /** The form in which names and passwords are compared (RFC 7617 section 2.1). */
    public static String normalize(String text) {
        boolean asItIs = isAscii(text) || (text.length() > ALWAYS_NORMALIZED && !isStreamSafe(text));
        return asItIs ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /**
     * Why this cannot be a name or password of at most {@code max} characters in NFC, or null. Storing one and signing
     * on with it share this rule, so that whatever is stored can be typed.
     */
    public static @Nullable String fault(String text, int max) {
        String tooLong = "must be at most " + max + " characters";
        if (length(text) > MAX_DECOMPOSITION * max) {
            return tooLong;
        }
        // Normalising can turn one mark into two.
        if (!isStreamSafe(text) || !isStreamSafe(normalize(text))) {
            return TOO_MANY_MARKS;
        }
        if (length(normalize(text)) > max) {
            return tooLong;
        }
        return isStorable(text) ? null : "must be text without NUL or unpaired surrogates";
    }

    /** Drops outer white space, including the no-break and zero-width kinds that come along with pasted text. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** The database function {@code trim_name} has the same list. */
    static boolean isSpace(char c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || c == 0x85
                || c == 0x200B
                || c == 0x2060
                || c == 0xFEFF;
    }

    /** Equal for two names that differ only in letter case or Unicode form. */
    public static String fold(String name) {
        return normalize(normalize(name).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT));
    }

    public static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }

    public static boolean hasControl(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isISOControl(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    /** PostgreSQL holds neither NUL nor half a surrogate pair. */
    public static boolean isStorable(String text) {
        return text.codePoints().noneMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE);
    }

    /** One line of at most {@code max} characters that is safe to log and store. */
    public static String printable(String text, int max) {
        StringBuilder line = new StringBuilder();
        text.codePoints().limit(max).forEach(c -> line.appendCodePoint(breaksLine(c) ? '?' : c));
        return line.toString();
    }

    /** The first {@code max} characters as {@link #printable} gives them, with {@code ***} for each secret. */
    public static String masked(String text, Stream<String> secrets, int max) {
        // Marks first and replaces afterwards, so that one secret cannot break up, or match the mask of, another.
        int end = Math.min(text.length(), max);
        BitSet hidden = new BitSet();
        secrets.filter(secret -> !secret.isEmpty()).distinct().forEach(secret -> {
            String window = text.substring(0, Math.min(text.length(), end + secret.length()));
            for (int at = window.indexOf(secret); at >= 0; at = window.indexOf(secret, at + 1)) {
                hidden.set(at, at + secret.length());
            }
        });
        StringBuilder masked = new StringBuilder();
        for (int i = 0; i < end; i++) {
            if (!hidden.get(i)) {
                masked.append(text.charAt(i));
            } else if (i == 0 || !hidden.get(i - 1)) {
                masked.append("***");
            }
        }
        return printable(masked.toString(), max);
    }

    private static boolean isMark(int c) {
        if (c < 0x300) {
            return false;
        }
        int type = Character.getType(c);
        // The two half-width sound marks are letters that decompose to marks.
        return type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK
                || c == 0xFF9E
                || c == 0xFF9F;
    }

    private static boolean breaksLine(int c) {
        int type = Character.getType(c);
        return type == Character.CONTROL
                || type == Character.SURROGATE
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }
}
