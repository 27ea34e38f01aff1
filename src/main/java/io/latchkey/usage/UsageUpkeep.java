package io.latchkey.usage;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Files the counts of past hours, and deletes those that are no longer kept. Every replica may run it. */
@Singleton
class UsageUpkeep {
    private static final int BATCH = 2000;

    private final Sql sql;
    private final Clock clock;

    UsageUpkeep(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    void schedule(@Observes Schedule schedule) {
        schedule.everyPurgeInterval(this::run);
    }

    void run() {
        long filed;
        do {
            filed = sql.first("select file_usage(?)", row -> row.getLong(1), BATCH)
                    .orElseThrow();
        } while (filed == BATCH);
        for (Step step : Step.values()) {
            for (String table : List.of("usage_api", "usage_caller")) {
                sql.inBatches("""
                        delete from %1$s where ctid = any (array(
                            select ctid from %1$s where step = ? and at < ? order by at limit ? for update skip locked))""".formatted(table), step.label(), step.oldest(clock.instant()));
            }
        }
        sql.execute("delete from usage_writer where at < now() - interval '400 days'");
    }
}
