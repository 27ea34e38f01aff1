package io.latchkey.provider.javascript;

import java.util.concurrent.Semaphore;

/**
 * What all runs of one script share. Each script has its own, so one that hangs keeps no other API waiting.
 *
 * @param cpu one turn, for a run that computes for long: a script that loops takes one core and not all of them
 * @param memory turns for runs that allocate much, as many as fit in a quarter of the heap
 * @param maxBytes what one run may allocate
 */
record Allowance(Semaphore cpu, Semaphore memory, long maxBytes) {
    private static final long LEAST_BYTES = 16L << 20;
    private static final long MOST_BYTES = 64L << 20;

    static Allowance forHeap(long heapBytes) {
        long maxBytes = Math.min(Math.max(heapBytes / 8, LEAST_BYTES), MOST_BYTES);
        int turns = (int) Math.min(Math.max(heapBytes / 4 / maxBytes, 1), Integer.MAX_VALUE);
        return new Allowance(new Semaphore(1, true), new Semaphore(turns, true), maxBytes);
    }
}
