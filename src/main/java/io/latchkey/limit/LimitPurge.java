package io.latchkey.limit;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Deletes the counts of past windows, and of what no longer exists. Every replica may run it. */
@Singleton
class LimitPurge {
    private final Sql sql;

    LimitPurge(Sql sql) {
        this.sql = sql;
    }

    void schedule(@Observes Schedule schedule) {
        schedule.everyPurgeInterval(this::purgePastWindows);
        schedule.every(Duration.ofHours(1), this::purgeOrphans);
    }

    void purgePastWindows() {
        // Later than exchange_shares closes a window, so that no replica with a slow clock can start it afresh.
        delete("window_end < extract(epoch from now())::bigint - 120");
    }

    void purgeOrphans() {
        delete(
                "window_end = " + Period.NEVER
                        + " and (not exists (select from api where id = api_id) or (token_id is not null and not exists (select from token where id = token_id)))");
        sql.execute("delete from limit_exchange where at < now() - interval '30 days'");
    }

    private void delete(String condition) {
        sql.inBatches("delete from limit_count where ctid = any (array(select ctid from limit_count where " + condition
                + " limit ? for update skip locked))");
    }
}
