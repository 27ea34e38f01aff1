package io.latchkey.token;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;

/** Deletes sign-on tokens a week after they expire. Replicas skip each other's rows, so all of them may run it. */
@Singleton
class TokenPurge {
    private static final Duration KEPT_AFTER_EXPIRY = Duration.ofDays(7);

    private final Sql sql;
    private final Clock clock;

    TokenPurge(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    void schedule(@Observes Schedule schedule) {
        schedule.everyPurgeInterval(this::purge);
    }

    private void purge() {
        sql.inBatches("""
                delete from token where id = any (array(
                    select id from token where origin <> 'admin' and expiration < ? limit ? for update skip locked))""", clock.instant().minus(KEPT_AFTER_EXPIRY));
    }
}
