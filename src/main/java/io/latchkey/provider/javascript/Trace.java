package io.latchkey.provider.javascript;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** What one run of a script does beside returning a result. All of it may quote secrets. */
final class Trace {
    private static final int MAX_MISSING = 5;

    private final Consumer<String> output;
    private final Set<String> missing = new LinkedHashSet<>();
    private boolean failedByItself;

    Trace(Consumer<String> output) {
        this.output = output;
    }

    void print(String line) {
        output.accept(line);
    }

    /** The script called a function that the vendor's server has and Latchkey does not. */
    void calledMissing(String function) {
        if (missing.size() < MAX_MISSING) {
            missing.add(function);
        }
    }

    List<String> missingFunctions() {
        return List.copyOf(missing);
    }

    void noteOwnFailure() {
        failedByItself = true;
    }

    /** Whether {@code authenticate} threw although no service that it called was down. */
    boolean failedByItself() {
        return failedByItself;
    }
}
