package io.latchkey.token;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jboss.logging.Logger;

/** Keeps {@code lastUsedAt} to within a minute, in batches. A check only compares two numbers. */
@Singleton
public class LastUsed {
    private static final Logger LOG = Logger.getLogger(LastUsed.class);
    private static final long PRECISION_MILLIS = 60_000;
    private static final int MAX_WAITING = 200_000;
    private static final int BATCH = 1000;

    // Skipping locked rows means that this never waits for a disable, or deadlocks with another replica.
    private static final String WRITE = """
            update token set last_used_at = due.at from (
                select token.id, used.at
                from (select id, to_timestamp(millis / 1000.0) as at
                      from unnest(?::bigint[], ?::bigint[]) as noted (id, millis)) as used
                join token using (id)
                where last_used_at is null or last_used_at < used.at - interval '30 seconds'
                for no key update of token skip locked) as due
            where token.id = due.id""";

    private record Use(long tokenId, long millis) {}

    private final Sql sql;
    private final BlockingQueue<Use> waiting = new LinkedBlockingQueue<>(MAX_WAITING);

    LastUsed(Sql sql) {
        this.sql = sql;
    }

    public void note(TokenFacts token, long nowMillis) {
        if (nowMillis - token.useNotedMillis >= PRECISION_MILLIS && waiting.offer(new Use(token.id(), nowMillis))) {
            token.useNotedMillis = nowMillis;
        }
    }

    void onShutdown(@Observes @Priority(1) ShutdownEvent event) {
        write();
    }

    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofSeconds(2), this::write);
    }

    private void write() {
        List<Use> batch = new ArrayList<>();
        while (waiting.drainTo(batch, BATCH) > 0) {
            try {
                sql.execute(
                        WRITE,
                        batch.stream().mapToLong(Use::tokenId).toArray(),
                        batch.stream().mapToLong(Use::millis).toArray());
            } catch (RuntimeException e) {
                LOG.debugf("Last use is not recorded yet: %s", e.toString());
                batch.forEach(waiting::offer);
                return;
            }
            batch.clear();
        }
    }
}
