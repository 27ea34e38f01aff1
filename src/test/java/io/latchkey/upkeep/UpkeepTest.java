package io.latchkey.upkeep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UpkeepTest {
    private static final Duration OFTEN = Duration.ofMillis(1);

    private final Upkeep upkeep = new Upkeep();
    private final Schedule schedule = new Schedule(OFTEN);
    private final AtomicInteger runs = new AtomicInteger();

    @AfterEach
    void stop() throws InterruptedException {
        upkeep.stop();
    }

    @Test
    void aJobThatFailedRunsAgain() {
        schedule.everyPurgeInterval(() -> {
            runs.incrementAndGet();
            throw new IllegalStateException(new SQLException("connection lost", "08006"));
        });
        upkeep.run(schedule);
        await().until(() -> runs.get() > 2);
    }

    @Test
    void aJobThatHangsHoldsUpNoOtherAndDoesNotOverlapItself() {
        var released = new CompletableFuture<Void>();
        var hanging = new AtomicInteger();
        schedule.every(OFTEN, () -> {
            hanging.incrementAndGet();
            released.join();
        });
        schedule.every(OFTEN, runs::incrementAndGet);
        upkeep.run(schedule);
        await().until(() -> hanging.get() > 0);
        int before = runs.get();
        await().until(() -> runs.get() > before + 20);
        assertThat(hanging).hasValue(1);
        released.complete(null);
    }

    @Test
    void noJobStartsOnceStopHasReturned() throws InterruptedException {
        var started = new Semaphore(0);
        schedule.every(OFTEN, started::release);
        upkeep.run(schedule);
        started.acquire();
        upkeep.stop();
        started.drainPermits();
        await().during(Duration.ofMillis(200)).until(() -> started.availablePermits() == 0);
    }
}
