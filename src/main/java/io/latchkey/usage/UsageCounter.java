package io.latchkey.usage;

import io.latchkey.database.Sql;
import io.latchkey.problem.OutageLog;
import io.latchkey.token.RequestTally;
import io.latchkey.token.TokenFacts;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Counts requests in memory, and adds them to the database in batches, each exactly once. */
@Singleton
public class UsageCounter {
    private static final Logger LOG = Logger.getLogger(UsageCounter.class);
    private static final int BYTES_PER_TALLY = 160;
    private static final int MAX_CAPACITY = 1_000_000;
    private static final int BATCH = 5000;
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(10);

    private final String replica = UUID.randomUUID().toString();
    private final Thread thread = new Thread(this::run, "usage");
    private final UnwrittenCounts counts;
    private final Sql sql;
    private final Duration interval;
    private volatile boolean stopping;
    private long serial;

    UsageCounter(
            Sql sql,
            MeterRegistry metrics,
            @ConfigProperty(name = "latchkey.usage-interval", defaultValue = "10s") Duration interval) {
        if (interval.toMillis() < 1) {
            throw new IllegalArgumentException("LATCHKEY_USAGE_INTERVAL must be positive, such as 10s");
        }
        this.sql = sql;
        this.interval = interval;
        this.counts = new UnwrittenCounts(
                (int) Math.min(MAX_CAPACITY, Runtime.getRuntime().maxMemory() / 8 / BYTES_PER_TALLY),
                () -> LockSupport.unpark(thread));
        FunctionCounter.builder("latchkey.usage.dropped", counts, UnwrittenCounts::dropped)
                .register(metrics);
        Gauge.builder("latchkey.usage.unwritten", counts, UnwrittenCounts::size).register(metrics);
    }

    /** Never blocks. The {@code token} is null if the request had none that is known. */
    public void count(long apiId, @Nullable TokenFacts token, Outcome outcome, long nowMillis) {
        if (outcome != Outcome.UNAVAILABLE) {
            boolean retired = outcome == Outcome.REFUSED && token != null && token.fault(nowMillis) != null;
            counts.add(apiId, token, outcome, retired, nowMillis / 1000);
        }
    }

    void start(@Observes @Priority(1100) StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    /** Requests have ended by now. */
    void stop(@Observes @Priority(1) ShutdownEvent event) throws InterruptedException {
        stopping = true;
        LockSupport.unpark(thread);
        thread.join(STOP_PATIENCE.toMillis());
        if (thread.isAlive()) {
            LOG.warnf(
                    "The database did not take this replica's last %d rows of usage, so they are lost", counts.size());
        }
    }

    private void run() {
        boolean last = false;
        while (!last) {
            long due = System.nanoTime() + interval.toNanos();
            last = stopping;
            List<RequestTally> taken = counts.take();
            for (int from = 0; from < taken.size(); from += BATCH) {
                write(taken.subList(from, Math.min(taken.size(), from + BATCH)));
            }
            if (!stopping && !counts.isHalfFull()) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
        }
    }

    /** A failed write may have been applied, so the same one is repeated until it succeeds. */
    private void write(List<RequestTally> batch) {
        serial++;
        while (true) {
            try {
                sql.executeAndCommit(
                        "select add_usage(?::uuid, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        replica,
                        serial,
                        column(batch, tally -> tally.apiId),
                        column(batch, tally -> tally.tokenId),
                        column(batch, tally -> tally.second),
                        batch.stream().map(tally -> tally.user).toArray(String[]::new),
                        column(batch, tally -> tally.allowed),
                        column(batch, tally -> tally.limited),
                        column(batch, tally -> tally.refused),
                        column(batch, tally -> tally.retired));
                counts.written(batch.size());
                return;
            } catch (RuntimeException | OutOfMemoryError e) {
                OutageLog.failure("Usage is kept in memory until the database takes it", e);
                LockSupport.parkNanos(RETRY.toNanos());
            }
        }
    }

    private static long[] column(List<RequestTally> batch, ToLongFunction<RequestTally> value) {
        return batch.stream().mapToLong(value).toArray();
    }
}
