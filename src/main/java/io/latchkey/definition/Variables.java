package io.latchkey.definition;

import io.latchkey.problem.ProblemException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces <code>${NAME}</code> in a value that has already been parsed, so that no variable can change the structure. */
final class Variables {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$\\{|\\$\\{(?:([A-Za-z_]\\w{0,255})})?");

    private final Function<String, @Nullable String> environment;
    private final Map<String, String> used = new TreeMap<>();

    Variables(Function<String, @Nullable String> environment) {
        this.environment = environment;
    }

    /** JavaScript has such braces of its own, so a script is replaced only as a whole. */
    String expand(String text, boolean isScript, Function<String, ProblemException> fault) {
        Matcher references = REFERENCE.matcher(text);
        if (isScript && !references.matches()) {
            return text;
        }
        return references.replaceAll(found -> {
            if (found.group().equals("$${")) {
                return Matcher.quoteReplacement("${");
            }
            String name = found.group(1);
            if (name == null) {
                throw fault.apply(
                        "has a ${ that does not start a ${NAME}; write $${ for the two characters themselves");
            }
            String value = environment.apply(name);
            if (value == null) {
                throw fault.apply("the variable " + name + " is not set");
            }
            used.put(name, value);
            return Matcher.quoteReplacement(value);
        });
    }

    /** The variables that have been replaced so far, with their values. */
    Map<String, String> used() {
        return used;
    }
}
