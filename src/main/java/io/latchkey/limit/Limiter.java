package io.latchkey.limit;

import io.latchkey.problem.OutageLog;
import io.latchkey.upkeep.Schedule;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Counts requests against their limits: from memory where it can, and else on a thread and connection of its own. */
@Singleton
public class Limiter {
    private static final Logger LOG = Logger.getLogger(Limiter.class);
    private static final Duration RETRY = Duration.ofMillis(200);
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);

    private final DatabaseLedger ledger;
    private final Shares shares;
    private final Counter exchanges;
    private final Thread thread = new Thread(this::run, "limits");
    private volatile boolean stopping;
    private long serial;

    Limiter(DatabaseLedger ledger, Clock clock, MeterRegistry metrics) {
        this.ledger = ledger;
        this.shares = new Shares(
                clock::millis,
                () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()),
                () -> LockSupport.unpark(thread));
        this.exchanges = metrics.counter("latchkey.limit.exchanges");
    }

    /** Counts one request against all these limits, or against none if one has no room. Fails with a 503. */
    public CompletableFuture<Allowance> take(List<AppliedLimit> limits) {
        return shares.take(limits, true);
    }

    /** What is left of these limits. It counts nothing. Fails with a 503. */
    public CompletableFuture<Allowance> read(List<AppliedLimit> limits) {
        return shares.take(limits, false);
    }

    void start(@Observes @Priority(1100) StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    /** Requests have ended by now. What this replica still holds goes back. */
    void stop(@Observes @Priority(1) ShutdownEvent event) throws InterruptedException {
        shares.stop();
        stopping = true;
        LockSupport.unpark(thread);
        thread.join(STOP_PATIENCE.toMillis());
        if (thread.isAlive()) {
            LOG.warn("The database did not take back this replica's unspent share of its limits");
        }
    }

    /** For when the thread of the exchanges is stuck on a database that does not answer. */
    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofSeconds(1), shares::endOverdueWaits);
    }

    private void run() {
        while (true) {
            boolean last = stopping;
            Shares.Batch batch = shares.plan();
            if (!batch.asks().isEmpty()) {
                shares.settle(batch, exchange(batch));
            } else if (last) {
                ledger.close();
                return;
            } else {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(shares.idleMillis()));
            }
        }
    }

    /** A failed exchange may have been applied, so it is repeated until its answer is known. */
    private List<Ledger.Answer> exchange(Shares.Batch batch) {
        serial++;
        for (int failures = 0; ; failures++) {
            try {
                exchanges.increment();
                return ledger.exchange(serial, batch.asks());
            } catch (SQLException | RuntimeException | OutOfMemoryError e) {
                // The first failure may only be a connection that died while it was idle.
                if (failures > 0) {
                    OutageLog.failure("Cannot count requests against limits", e);
                    shares.ledgerUnreachable();
                    LockSupport.parkNanos(RETRY.toNanos());
                }
            }
        }
    }
}
