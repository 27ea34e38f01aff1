package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FreshnessTest {
    private static final long LEASE = Freshness.LEASE.toNanos();
    private final AtomicLong now = new AtomicLong();

    @Test
    void nothingIsCurrentBeforeTheFirstPoll() {
        Freshness freshness = new Freshness(Duration.ofHours(1), now::get);

        assertThat(freshness.isCurrent(0)).isFalse();
        assertThat(freshness.isReady()).isFalse();
    }

    @Test
    void aSlowPollCountsFromItsStart() {
        Freshness freshness = new Freshness(Duration.ZERO, now::get);
        now.set(3 * LEASE);
        var waiting = freshness.awaitCurrent(now.get());

        freshness.confirm(2 * LEASE - 1);
        assertThat(freshness.isCurrent(now.get())).isFalse();
        assertThat(waiting.getNow(false)).isFalse();

        freshness.confirm(2 * LEASE);
        assertThat(freshness.isCurrent(now.get())).isTrue();
    }

    @Test
    void theGraceEndsOnTime() {
        Freshness freshness = new Freshness(Duration.ofSeconds(10), now::get);
        freshness.confirm(0);
        freshness.lose();
        long end = LEASE + Duration.ofSeconds(10).toNanos();

        assertThat(freshness.awaitCurrent(end)).isCompletedWithValue(true);
        assertThat(freshness.awaitCurrent(end + 1)).isCompletedWithValue(false);
    }
}
