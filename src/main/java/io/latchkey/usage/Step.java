package io.latchkey.usage;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** The length of one point in time series. Steps follow the calendar in UTC. */
enum Step {
    MINUTE(ChronoUnit.MINUTES, 2),
    HOUR(ChronoUnit.HOURS, 14),
    DAY(ChronoUnit.DAYS, 400);

    private final ChronoUnit unit;
    private final int keptDays;

    Step(ChronoUnit unit, int keptDays) {
        this.unit = unit;
        this.keptDays = keptDays;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    Duration length() {
        return unit.getDuration();
    }

    int keptDays() {
        return keptDays;
    }

    Instant floor(Instant time) {
        return time.truncatedTo(unit);
    }

    Instant ceiling(Instant time) {
        return floor(time.minusNanos(1)).plus(length());
    }

    /** The earliest point that may be asked for. It has a step to spare, for a client that subtracts from its own clock. */
    Instant oldest(Instant now) {
        return floor(now.minus(Duration.ofDays(keptDays))).minus(length());
    }
}
