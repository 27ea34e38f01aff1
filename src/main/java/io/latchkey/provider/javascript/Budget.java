package io.latchkey.provider.javascript;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The time and memory that one run of a script may use. It measures the thread that creates it. */
final class Budget implements AutoCloseable {
    static final String TOO_MUCH_MEMORY = "the script allocated more than 64 MB";

    private static final long MAX_BYTES = 64L << 20;
    private static final Duration MAX_CPU = Duration.ofSeconds(2);
    private static final Duration LIGHT_CPU = Duration.ofMillis(50);
    // Ends before the limit on every provider does, so that the log can say what the script was waiting for.
    private static final Duration MAX_ELAPSED = Duration.ofSeconds(8);

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final long deadline = System.nanoTime() + MAX_ELAPSED.toNanos();
    private final long cpuAtStart = threads.getCurrentThreadCpuTime();
    private final long bytesAtStart = threads.getCurrentThreadAllocatedBytes();
    private final Semaphore heavyTurn;
    private boolean hasTurn;

    /**
     * Starts measuring.
     *
     * @param heavyTurn one permit for all runs of a script. A run that computes for long needs it, so a script that
     *     loops takes one core from token checks, and not all of them.
     */
    Budget(Semaphore heavyTurn) {
        this.heavyTurn = heavyTurn;
    }

    /** May wait for its turn. */
    void check() {
        long cpu = threads.getCurrentThreadCpuTime() - cpuAtStart;
        if (cpu > LIGHT_CPU.toNanos() && !hasTurn) {
            awaitTurn();
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new Exceeded("the script was interrupted");
        }
        if (threads.getCurrentThreadAllocatedBytes() - bytesAtStart > MAX_BYTES) {
            throw new Exceeded(TOO_MUCH_MEMORY);
        }
        if (cpu > MAX_CPU.toNanos()) {
            throw new Exceeded("the script used more than " + MAX_CPU.toSeconds() + " s of processor time");
        }
        if (remaining().isNegative()) {
            throw new Exceeded("the script ran for more than " + MAX_ELAPSED.toSeconds() + " s");
        }
    }

    Duration remaining() {
        return Duration.ofNanos(deadline - System.nanoTime());
    }

    /** Gives up the turn, until a later {@link #check} takes it again. */
    void pause() {
        if (hasTurn) {
            hasTurn = false;
            heavyTurn.release();
        }
    }

    @Override
    public void close() {
        pause();
    }

    // If it fails, the thread is interrupted or out of time, and the checks that follow stop the script.
    private void awaitTurn() {
        try {
            hasTurn = heavyTurn.tryAcquire(remaining().toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** An {@link Error}, because Rhino runs neither {@code catch} nor {@code finally} blocks for those. */
    static final class Exceeded extends Error {
        private static final long serialVersionUID = 1L;

        private final String reason;

        Exceeded(String reason) {
            super(reason, null, false, false);
            this.reason = reason;
        }

        String reason() {
            return reason;
        }
    }
}
