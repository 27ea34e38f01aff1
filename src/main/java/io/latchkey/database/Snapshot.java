package io.latchkey.database;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which transactions a query could see: all below {@code next}, except those still {@code running}.
 *
 * @param text PostgreSQL's form, {@code xmin:xmax:running,running}
 */
record Snapshot(String text, long next, Set<Long> running) {

    static Snapshot parse(String text) {
        String[] parts = text.split(":", -1);
        Set<Long> running = Arrays.stream(parts[2].split(",", -1))
                .filter(id -> !id.isEmpty())
                .map(Long::valueOf)
                .collect(Collectors.toUnmodifiableSet());
        return new Snapshot(text, Long.parseLong(parts[1]), running);
    }

    /**
     * Whether a pruning up to this transaction may have deleted rows that this snapshot could not see. A transaction
     * that is still running in the later snapshot has lost none, however old it is.
     */
    boolean mayHaveMissed(long prunedUpTo, Snapshot later) {
        return prunedUpTo >= next || running.stream().anyMatch(id -> id <= prunedUpTo && !later.running.contains(id));
    }
}
