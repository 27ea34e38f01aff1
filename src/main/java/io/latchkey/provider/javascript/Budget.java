package io.latchkey.provider.javascript;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.mozilla.javascript.Context;

/** The time and memory that one run of a script may use. It measures the thread that creates it. */
final class Budget implements AutoCloseable {
    private static final long LIGHT_BYTES = 2L << 20;
    private static final Duration MAX_CPU = Duration.ofSeconds(2);
    private static final Duration LIGHT_CPU = Duration.ofMillis(50);
    // Ends before the limit on every provider does, so that the log can say what the script was waiting for.
    private static final Duration MAX_ELAPSED = Duration.ofSeconds(8);

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final long deadline = System.nanoTime() + MAX_ELAPSED.toNanos();
    private final long cpuAtStart = threads.getCurrentThreadCpuTime();
    private final long bytesAtStart = threads.getCurrentThreadAllocatedBytes();
    private final Allowance allowance;
    private boolean hasCpuTurn;
    private boolean hasMemoryTurn;

    Budget(Allowance allowance) {
        this.allowance = allowance;
    }

    static Budget of(Context context) {
        return (Budget) context.getThreadLocal(Budget.class);
    }

    /** May wait for a turn. */
    void check() {
        long bytes = threads.getCurrentThreadAllocatedBytes() - bytesAtStart;
        if (bytes > allowance.maxBytes()) {
            throw new Exceeded("the script allocated more than " + (allowance.maxBytes() >> 20) + " MB");
        }
        if (bytes > LIGHT_BYTES && !hasMemoryTurn) {
            // The run that has the memory may need the processor to finish.
            pause();
            hasMemoryTurn = await(allowance.memory());
        }
        long cpu = threads.getCurrentThreadCpuTime() - cpuAtStart;
        if (cpu > LIGHT_CPU.toNanos() && !hasCpuTurn) {
            hasCpuTurn = await(allowance.cpu());
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new Exceeded("the script was interrupted");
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

    /** Gives up the turn at the processor, until a later {@link #check} takes it again. */
    void pause() {
        if (hasCpuTurn) {
            hasCpuTurn = false;
            allowance.cpu().release();
        }
    }

    @Override
    public void close() {
        pause();
        if (hasMemoryTurn) {
            hasMemoryTurn = false;
            allowance.memory().release();
        }
    }

    // If it fails, the thread is interrupted or out of time, and the checks that follow stop the script.
    private boolean await(Semaphore turns) {
        try {
            return turns.tryAcquire(remaining().toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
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
