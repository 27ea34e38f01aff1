package io.latchkey.database;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the changes that committed since its last read, or learns that it cannot know them. Not thread-safe. */
final class FeedReader {
    /** Past this many changes it is quicker to start with an empty cache. */
    private static final int MAX_CHANGES = 5000;

    private static final String CHANGE =
            "kind, api_id, subject, (extract(epoch from now() - at) * 1000)::bigint as age";

    // One statement, so that the rows and the snapshot agree. The epoch changes with a restart, a failover and a
    // restore, each of which can replace the data without a trigger firing.
    private static final String POLL = """
            select pg_current_snapshot()::text as snapshot, pg_is_in_recovery() as standby,
                   extract(epoch from pg_postmaster_start_time()) || '/' || pg_relation_filenode('change_feed') as epoch,
                   changes.*
            from (values (1)) as always left join (
                select %s from change_feed
                where (xid >= pg_snapshot_xmax(?::pg_snapshot) and xid < pg_snapshot_xmax(pg_current_snapshot()))
                   or xid = any (array(select running from pg_snapshot_xip(?::pg_snapshot) as running
                                       where pg_visible_in_snapshot(running, pg_current_snapshot())))
                limit %d) as changes on true""".formatted(CHANGE, MAX_CHANGES);

    private static final String BLOCKS = "select " + CHANGE + " from change_feed where kind = 'block'";

    private @Nullable String snapshot;
    private @Nullable String epoch;

    /**
     * What one read found.
     *
     * @param complete false if changes may be missing; the list then holds only those that no table repeats
     */
    record Batch(boolean complete, List<Change> changes, String snapshot, String epoch) {}

    private record Row(
            String snapshot,
            boolean standby,
            String epoch,
            @Nullable Change change) {}

    Batch read(Connection connection) throws SQLException {
        List<Row> rows = Sql.list(connection, POLL, FeedReader::row, snapshot, snapshot);
        Row now = rows.get(0);
        if (now.standby()) {
            throw new SQLException("The database is a standby, which may lag; connect to the primary");
        }
        List<Change> changes =
                rows.stream().map(Row::change).filter(Objects::nonNull).toList();
        boolean complete =
                snapshot != null && now.epoch().equals(epoch) && isComplete(snapshot, now.snapshot(), changes);
        return new Batch(
                complete,
                complete ? changes : Sql.list(connection, BLOCKS, FeedReader::change),
                now.snapshot(),
                now.epoch());
    }

    /** Until this is called, each read finds the batch's changes again. */
    void applied(Batch batch) {
        snapshot = batch.snapshot();
        epoch = batch.epoch();
    }

    private static boolean isComplete(String before, String after, List<Change> changes) {
        boolean wentBack = part(after, 1) < part(before, 1);
        return !wentBack
                && changes.size() < MAX_CHANGES
                && changes.stream()
                        .noneMatch(change -> change.kind().equals("everything")
                                || (change.kind().equals("pruned")
                                        && Long.parseLong(change.subject()) >= part(before, 0)));
    }

    // A snapshot reads "xmin:xmax:running,running".
    private static long part(String snapshot, int index) {
        return Long.parseLong(snapshot.split(":", -1)[index]);
    }

    private static Row row(ResultSet row) throws SQLException {
        return new Row(
                row.getString("snapshot"),
                row.getBoolean("standby"),
                row.getString("epoch"),
                row.getString("kind") == null ? null : change(row));
    }

    private static Change change(ResultSet row) throws SQLException {
        return new Change(
                row.getString("kind"),
                row.getLong("api_id"),
                Objects.requireNonNullElse(row.getString("subject"), ""),
                Duration.ofMillis(row.getLong("age")));
    }
}
