package io.latchkey.database;

import io.latchkey.upkeep.Schedule;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Deletes old changes, and leaves a mark by which a replica that slept through them knows it. */
@Singleton
class FeedPruning {
    // Rows must outlast a throttle block and the slowest sign-on.
    private static final String PRUNE = """
            with gone as (
                delete from change_feed where ctid = any (array(
                    select ctid from change_feed where at < now() - interval '10 minutes'
                    limit 50000 for update skip locked))
                returning xid)
            insert into change_feed (kind, subject)
            select 'pruned', xid::text from gone order by gone.xid desc limit 1""";

    private final Sql sql;

    FeedPruning(Sql sql) {
        this.sql = sql;
    }

    void schedule(@Observes Schedule schedule) {
        schedule.everyPurgeInterval(this::prune);
    }

    private void prune() {
        int marks;
        do {
            marks = sql.execute(PRUNE);
        } while (marks > 0);
    }
}
