package io.latchkey.problem;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/** Logs why requests get a 503. An outage fails every request, so each cause gets one line in ten seconds. */
public final class OutageLog {
    private static final Logger LOG = Logger.getLogger(OutageLog.class);
    private static final long INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();
    /** Further causes within the interval share one line. */
    private static final int MAX_CAUSES = 200;

    private static final int MAX_LENGTH = 500;
    private static final ConcurrentMap<String, Cause> CAUSES = new ConcurrentHashMap<>();

    private record Cause(AtomicLong nextLine, AtomicLong unlogged) {}

    private OutageLog() {}

    /** The exception's message must hold no secret. */
    public static void failure(String what, Throwable failure) {
        // Other messages can differ with every request; a database's have few forms.
        String kind = failure instanceof SQLException
                ? failure.toString()
                : failure.getClass().getName();
        warn(what + kind, what + ": " + failure);
    }

    /** Logs the line, unless one was logged for this cause in the last ten seconds. */
    public static void warn(String cause, String line) {
        long now = System.nanoTime();
        if (CAUSES.size() >= MAX_CAUSES) {
            CAUSES.values().removeIf(old -> now - old.nextLine().get() > 0);
        }
        Cause known = CAUSES.computeIfAbsent(
                CAUSES.size() < MAX_CAUSES || CAUSES.containsKey(cause) ? cause : "",
                first -> new Cause(new AtomicLong(now), new AtomicLong()));
        long due = known.nextLine().get();
        if (now - due < 0 || !known.nextLine().compareAndSet(due, now + INTERVAL_NANOS)) {
            known.unlogged().incrementAndGet();
            return;
        }
        long unlogged = known.unlogged().getAndSet(0);
        String text = line.substring(0, Math.min(line.length(), MAX_LENGTH)).replaceAll("\\p{Cntrl}+", " ");
        LOG.warn(unlogged == 0 ? text : text + " (and " + unlogged + " more since the last such line)");
    }
}
