package io.latchkey.wire;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import java.util.HexFormat;

/** A cursor over text that holds JavaScript string literals, as globals and filters do. */
public final class Scanner {
    static final String LINE_ENDS = "\n\r\u0085\u2028\u2029";

    // Word processors and chat programs curl quotes, and not always the right way round.
    private static final String DOUBLE_QUOTES = "\"“”„";
    private static final String SINGLE_QUOTES = "'‘’‚";

    private final String field;
    private final String text;
    private int position;

    public Scanner(String field, String text) {
        this.field = field;
        this.text = text;
    }

    /** Skips white space, as every method does first. */
    public boolean atEnd() {
        while (position < text.length() && Text.isSpace(text.charAt(position))) {
            position++;
        }
        return position == text.length();
    }

    /** Skips white space within the line only. */
    boolean atLineEnd() {
        while (position < text.length() && LINE_ENDS.indexOf(text.charAt(position)) < 0) {
            if (!Text.isSpace(text.charAt(position))) {
                return false;
            }
            position++;
        }
        return true;
    }

    public boolean atQuote() {
        return !atEnd() && !closersOf(text.charAt(position)).isEmpty();
    }

    public boolean take(char expected) {
        boolean found = !atEnd() && text.charAt(position) == expected;
        if (found) {
            position++;
        }
        return found;
    }

    public void expect(char expected) {
        if (!take(expected)) {
            throw error("expected '" + expected + "'");
        }
    }

    /** The text before the next of these characters, stripped. */
    public String until(String stops) {
        int start = position;
        while (position < text.length() && stops.indexOf(text.charAt(position)) < 0) {
            position++;
        }
        return Text.trim(text.substring(start, position));
    }

    public String literal() {
        if (!atQuote()) {
            throw error("expected a quoted string");
        }
        String closers = closersOf(next());
        StringBuilder value = new StringBuilder();
        for (char c = next(); closers.indexOf(c) < 0; c = next()) {
            value.append(c == '\\' ? escape() : String.valueOf(c));
        }
        return value.toString();
    }

    public ProblemException error(String cause) {
        return Problem.badInput(field, cause + " at character " + (position + 1))
                .exception();
    }

    /** A straight quote is closed only by itself, so that curly ones can stand between a pair of them. */
    private static String closersOf(char opener) {
        if (opener == '"' || opener == '\'') {
            return String.valueOf(opener);
        }
        if (DOUBLE_QUOTES.indexOf(opener) >= 0) {
            return DOUBLE_QUOTES;
        }
        return SINGLE_QUOTES.indexOf(opener) >= 0 ? SINGLE_QUOTES : "";
    }

    private String escape() {
        char c = next();
        return switch (c) {
            case 'b' -> "\b";
            case 'f' -> "\f";
            case 'n' -> "\n";
            case 'r' -> "\r";
            case 't' -> "\t";
            case 'v' -> "\013";
            case '0' -> "\0";
            case '\n' -> "";
            case 'x' -> codePoint(2);
            case 'u' -> text.startsWith("{", position) ? bracedCodePoint() : codePoint(4);
            default -> String.valueOf(c);
        };
    }

    private String bracedCodePoint() {
        position++;
        String character = codePoint(text.indexOf('}', position) - position);
        position++;
        return character;
    }

    private String codePoint(int digits) {
        try {
            if (digits < 1) {
                throw error("bad escape");
            }
            String character = Character.toString(HexFormat.fromHexDigits(text, position, position + digits));
            position += digits;
            return character;
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw error("bad escape");
        }
    }

    private char next() {
        if (position == text.length()) {
            throw error("unclosed string");
        }
        return text.charAt(position++);
    }
}
