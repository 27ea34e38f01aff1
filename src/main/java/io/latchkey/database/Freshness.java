package io.latchkey.database;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Both halves of the revocation rule. A check may use memory only if a poll that started at most {@link #LEASE}
 * before the check has been applied; a writer waits that long after its commit. See docs/revocation.md.
 */
@Singleton
public class Freshness {
    public static final Duration LEASE = Duration.ofMillis(250);

    private static final long LEASE_NANOS = LEASE.toNanos();
    /** Covers clocks that run at slightly different rates. */
    private static final Duration WRITER_WAIT = LEASE.plusMillis(5);

    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final long graceNanos;
    private final LongSupplier nanoTime;
    private volatile long pollStarted;
    private volatile boolean everPolled;
    private volatile boolean lost;
    private volatile CompletableFuture<Boolean> nextPoll = new CompletableFuture<>();

    @Inject
    Freshness(
            @ConfigProperty(name = "latchkey.outage-grace", defaultValue = "0s") Duration grace,
            MeterRegistry metrics) {
        this(grace, System::nanoTime);
        Gauge.builder("latchkey.feed.age", this, self -> self.ageNanos() / 1e9)
                .description("Time since the newest applied poll of the change feed started")
                .baseUnit("seconds")
                .register(metrics);
    }

    Freshness(Duration grace, LongSupplier nanoTime) {
        if (grace.isNegative()) {
            throw new IllegalArgumentException("LATCHKEY_OUTAGE_GRACE must not be negative");
        }
        this.graceNanos = grace.toNanos();
        this.nanoTime = nanoTime;
        this.pollStarted = nanoTime.getAsLong();
    }

    /** Whether a check that began at this {@link System#nanoTime()} may use memory at once. */
    public boolean isCurrent(long began) {
        return everPolled && began - pollStarted <= LEASE_NANOS;
    }

    /** Waits briefly for a poll that lets such a check use memory. Never completes exceptionally. */
    public CompletableFuture<Boolean> awaitCurrent(long began) {
        if (lost || (graceNanos > 0 && ageNanos() > PATIENCE.toNanos() && inGrace(began))) {
            return completedFuture(isCurrent(began) || inGrace(began));
        }
        return untilCurrent(began)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(current -> current || inGrace(began));
    }

    /** Completes once no replica can act on what was true before this call. Call it after the commit. */
    public CompletableFuture<Boolean> settled() {
        return new CompletableFuture<Boolean>().completeOnTimeout(true, WRITER_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    boolean isReady() {
        boolean polling = everPolled && !lost && ageNanos() <= PATIENCE.toNanos();
        return polling || inGrace(nanoTime.getAsLong());
    }

    /** A poll that started at this time has been applied to every cache. */
    void confirm(long started) {
        pollStarted = started;
        everPolled = true;
        lost = false;
        endPoll(true);
    }

    void lose() {
        lost = true;
        endPoll(false);
    }

    private void endPoll(boolean applied) {
        CompletableFuture<Boolean> ended = nextPoll;
        nextPoll = new CompletableFuture<>();
        ended.complete(applied);
    }

    private CompletableFuture<Boolean> untilCurrent(long began) {
        // Read before the test, so that a poll ending in between is not missed.
        CompletableFuture<Boolean> poll = nextPoll;
        return isCurrent(began)
                ? completedFuture(true)
                : poll.thenCompose(applied -> applied ? untilCurrent(began) : completedFuture(false));
    }

    private boolean inGrace(long began) {
        return graceNanos > 0 && everPolled && began - pollStarted <= LEASE_NANOS + graceNanos;
    }

    private long ageNanos() {
        return nanoTime.getAsLong() - pollStarted;
    }
}
