package io.latchkey.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One structured filter, such as {@code like_uc_or(name:'ci%', description:'ci%')}.
 *
 * @param source the parameter or field it came in, which errors name
 * @param anyPair whether one matching pair is enough ({@code _or})
 */
public record Filter(String source, Operator operator, boolean ignoreCase, boolean anyPair, List<Pair> pairs) {
    public record Pair(String field, Literal value) {}

    /** Reads one filter, or several separated by commas, all of which must match. */
    public static List<Filter> parse(String source, String text) {
        var in = new Tokenizer(source, text);
        List<Filter> filters = new ArrayList<>();
        do {
            filters.add(read(source, in));
        } while (in.accept(','));
        in.expectEnd();
        return List.copyOf(filters);
    }

    private static Filter read(String source, Tokenizer in) {
        String word = in.word("an operator such as equal");
        String lower = word.toLowerCase(Locale.ROOT);
        boolean anyPair = lower.endsWith("_or");
        String rest = anyPair ? lower.substring(0, lower.length() - 3) : lower;
        boolean ignoreCase = rest.endsWith("_uc");
        Operator operator = Operator.named(ignoreCase ? rest.substring(0, rest.length() - 3) : rest)
                .orElseThrow(() -> in.error("unknown operator " + word + "; use equal, notequal, less, lessequal,"
                        + " greater, greaterequal, like or notlike, optionally with _uc, _or or _uc_or"));
        in.expect('(');
        List<Pair> pairs = readPairs(in);
        in.expect(')');
        return new Filter(source, operator, ignoreCase, anyPair, pairs);
    }

    static List<Pair> readPairs(Tokenizer in) {
        List<Pair> pairs = new ArrayList<>();
        do {
            String field = in.word("a name");
            in.expect(':');
            pairs.add(new Pair(field, in.literal()));
        } while (in.accept(','));
        return List.copyOf(pairs);
    }
}
