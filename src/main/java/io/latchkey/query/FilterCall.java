package io.latchkey.query;

import io.latchkey.problem.Problem;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A use of a named filter: {@code byName(name:'ci%')}. A name with a parenthesis in it is written in quotes. */
public record FilterCall(String name, Map<String, Literal> arguments) {
    private static final String SOURCE = "userfilter";

    public static FilterCall parse(String text) {
        var in = new Tokenizer(SOURCE, text);
        String name = in.name();
        Map<String, Literal> arguments = new LinkedHashMap<>();
        if (in.accept('(') && !in.accept(')')) {
            for (Filter.Pair pair : Filter.readPairs(in)) {
                if (arguments.put(pair.field(), pair.value()) != null) {
                    throw in.error("the parameter " + pair.field() + " is given twice");
                }
            }
            in.expect(')');
        }
        in.expectEnd();
        return new FilterCall(name, arguments);
    }

    /** Puts the arguments into the parsed definition, never into its text, so a value cannot become syntax. */
    public List<Filter> applyTo(String definition) {
        Set<String> unused = new HashSet<>(arguments.keySet());
        List<Filter> filters = Filter.parse(SOURCE, definition).stream()
                .map(filter -> new Filter(
                        SOURCE,
                        filter.operator(),
                        filter.ignoreCase(),
                        filter.anyPair(),
                        filter.pairs().stream().map(pair -> fill(pair, unused)).toList()))
                .toList();
        if (!unused.isEmpty()) {
            throw Problem.badInput(SOURCE, name + " has no parameter " + String.join(", ", unused))
                    .exception();
        }
        return filters;
    }

    private Filter.Pair fill(Filter.Pair pair, Set<String> unused) {
        if (!(pair.value() instanceof Literal.Parameter parameter)) {
            return pair;
        }
        Literal value = arguments.get(parameter.name());
        if (value == null) {
            throw Problem.badInput(SOURCE, name + " needs the parameter " + parameter.name())
                    .exception();
        }
        unused.remove(parameter.name());
        return new Filter.Pair(pair.field(), value);
    }
}
