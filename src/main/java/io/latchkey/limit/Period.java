package io.latchkey.limit;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.LocalDate;
import java.util.Locale;

/** The length of a limit's windows, which follow the calendar in UTC. */
@RegisterForReflection
public enum Period {
    @JsonProperty("second")
    SECOND(1),
    @JsonProperty("minute")
    MINUTE(60),
    @JsonProperty("hour")
    HOUR(3600),
    @JsonProperty("day")
    DAY(86_400),
    @JsonProperty("month")
    MONTH(30 * 86_400),
    @JsonProperty("lifetime")
    LIFETIME(Long.MAX_VALUE);

    /** The end of the one window of {@link #LIFETIME}. */
    static final long NEVER = Long.MAX_VALUE;

    private final long usualSeconds;

    Period(long usualSeconds) {
        this.usualSeconds = usualSeconds;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    long usualSeconds() {
        return usualSeconds;
    }

    /** The window that holds this moment. All are in seconds since 1970. */
    Window windowAt(long second) {
        if (this == LIFETIME) {
            return new Window(Long.MIN_VALUE, NEVER);
        }
        if (this == MONTH) {
            LocalDate first = LocalDate.ofEpochDay(Math.floorDiv(second, DAY.usualSeconds))
                    .withDayOfMonth(1);
            return new Window(
                    first.toEpochDay() * DAY.usualSeconds, first.plusMonths(1).toEpochDay() * DAY.usualSeconds);
        }
        long start = second - Math.floorMod(second, usualSeconds);
        return new Window(start, start + usualSeconds);
    }

    /** From {@code start} up to, but without, {@code end}. */
    record Window(long start, long end) {
        boolean holds(long second) {
            return second >= start && second < end;
        }
    }
}
