package io.latchkey.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the changes that committed since its last read, or learns that it cannot know them. Not thread-safe. */
final class FeedReader {
    /** Past this many changes it is quicker to start with an empty cache. */
    private static final int MAX_CHANGES = 5000;

    private static final String CHANGE =
            "kind, api_id, subject, (extract(epoch from now() - at) * 1000)::bigint as age";

    // One statement, so that the rows and the snapshot agree. The storage changes with a restore or a crash, which like
    // a restart or a failover can replace the data without a trigger firing.
    private static final String POLL = """
            select pg_current_snapshot()::text as snapshot, changes.*,
                pg_relation_filenode('change_feed') || '/' || (select min(id::text) from crash_marker) as storage
            from (values (1)) as always left join (
                select %s from change_feed
                where (xid >= pg_snapshot_xmax(?::pg_snapshot) and xid < pg_snapshot_xmax(pg_current_snapshot()))
                   or xid = any (array(select running from pg_snapshot_xip(?::pg_snapshot) as running
                                       where pg_visible_in_snapshot(running, pg_current_snapshot())))
                limit %d) as changes on true;
            commit""".formatted(CHANGE, MAX_CHANGES);

    private static final String BLOCKS = "select " + CHANGE + " from change_feed where kind = 'block'";

    // No transaction of this cluster wrote these rows: they were restored from one with higher transaction ids, and
    // would look new to every snapshot. A block is kept, because no table repeats it.
    private static final String DROP_RESTORED = """
            with gone as (
                delete from change_feed where ctid = any (array(
                    select ctid from change_feed where xid >= (select pg_snapshot_xmax(pg_current_snapshot()))
                    order by xid limit 10000))
                returning at, kind, api_id, subject),
            kept as (insert into change_feed (at, kind, api_id, subject) select * from gone where kind = 'block')
            select count(*) from gone""";

    private static final String MARK =
            "insert into crash_marker select where not exists (select from crash_marker) returning id";

    private @Nullable Batch applied;

    /**
     * What one read found.
     *
     * @param complete false if changes may be missing
     */
    record Batch(
            boolean complete,
            List<FeedEvent> changes,
            Snapshot snapshot,
            String server,
            @Nullable String storage) {}

    /** Takes one round trip. */
    Batch read(Connection connection, String schema) throws SQLException {
        Batch before = applied;
        try (PreparedStatement statement = TransactionStart.prepare(connection, schema, POLL)) {
            String seen = before == null ? null : before.snapshot().text();
            statement.setString(3, seen);
            statement.setString(4, seen);
            String server = TransactionStart.execute(statement);
            ResultSet row = TransactionStart.nextRows(statement);
            row.next();
            Snapshot snapshot = Snapshot.parse(row.getString("snapshot"));
            String storage = row.getString("storage");
            List<FeedEvent> changes = new ArrayList<>();
            do {
                if (row.getString("kind") != null) {
                    changes.add(change(row));
                }
            } while (row.next());
            boolean complete = before != null
                    && before.server().equals(server)
                    && storage != null
                    && storage.equals(before.storage())
                    && isComplete(before.snapshot(), snapshot, changes);
            return new Batch(complete, changes, snapshot, server, storage);
        }
    }

    /** For an incomplete batch: clears what a restore left behind, and returns the changes that no table repeats. */
    static List<FeedEvent> startAfresh(OwnConnection connection) throws SQLException {
        connection.inTransaction(open -> Sql.list(open, MARK, row -> true));
        long dropped;
        do {
            dropped = connection
                    .inTransaction(open -> Sql.list(open, DROP_RESTORED, row -> row.getLong(1)))
                    .get(0);
        } while (dropped > 0);
        return connection.inTransaction(open -> Sql.list(open, BLOCKS, FeedReader::change));
    }

    /** Until this is called, each read finds the batch's changes again. */
    void applied(Batch batch) {
        applied = batch;
    }

    private static boolean isComplete(Snapshot before, Snapshot after, List<FeedEvent> changes) {
        return after.next() >= before.next()
                && changes.size() < MAX_CHANGES
                && changes.stream()
                        .noneMatch(event -> event.kind().equals("everything")
                                || (event.kind().equals("pruned")
                                        && before.mayHaveMissed(Long.parseLong(event.subject()), after)));
    }

    private static FeedEvent change(ResultSet row) throws SQLException {
        return new FeedEvent(
                row.getString("kind"),
                row.getLong("api_id"),
                Objects.requireNonNullElse(row.getString("subject"), ""),
                Duration.ofMillis(row.getLong("age")));
    }
}
