package io.latchkey.query;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Scanner;
import io.latchkey.wire.Text;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads the words, marks and literals of a filter or an order. Errors never repeat a value: it may be a token. */
final class Tokenizer {
    private static final String MARKS = "(){}:,'\" \t\r\n";
    private static final Pattern WORD = Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,63}");
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?[0-9]{1,30}(?:\\.[0-9]{1,30})?(?:[eE][-+]?[0-9]{1,2})?");

    private final String source;
    private final Scanner scanner;

    /** Errors name {@code source}: the parameter or field that the text came in. */
    Tokenizer(String source, String text) {
        this.source = source;
        this.scanner = new Scanner(source, text);
    }

    boolean accept(char mark) {
        return scanner.take(mark);
    }

    void expect(char mark) {
        scanner.expect(mark);
    }

    void expectEnd() {
        if (!scanner.atEnd()) {
            throw scanner.error("expected the end");
        }
    }

    String word(String what) {
        String word = bare();
        if (!WORD.matcher(word).matches()) {
            throw scanner.error("expected " + what);
        }
        return word;
    }

    /** A quoted string, or else everything before a parenthesis. */
    String name() {
        String name = scanner.atQuote() ? quoted() : scanner.until("(");
        if (name.isEmpty() || !Text.isStorable(name)) {
            throw scanner.error("expected a name");
        }
        return name;
    }

    Literal literal() {
        if (scanner.atQuote()) {
            return new Literal.Text(quoted());
        }
        if (accept('{')) {
            String name = word("a parameter name");
            expect('}');
            return new Literal.Parameter(name);
        }
        String bare = bare();
        if (NUMBER.matcher(bare).matches()) {
            return new Literal.Decimal(new BigDecimal(bare));
        }
        return switch (bare) {
            case "true" -> new Literal.Bool(true);
            case "false" -> new Literal.Bool(false);
            case "null" -> new Literal.Null();
            default -> throw scanner.error("expected a quoted string, a number, true, false or null");
        };
    }

    ProblemException error(String cause) {
        return Problem.badInput(source, cause).exception();
    }

    private String bare() {
        return scanner.atEnd() ? "" : scanner.until(MARKS);
    }

    private String quoted() {
        String value = scanner.literal();
        if (!Text.isStorable(value)) {
            throw scanner.error("a NUL or half a surrogate pair is in the string that ends");
        }
        return value;
    }
}
