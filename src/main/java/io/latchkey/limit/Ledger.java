package io.latchkey.limit;

import java.sql.SQLException;
import java.util.List;

/** The counts that all replicas share: one row for each key and window. */
interface Ledger {

    /**
     * What one replica tells, and asks of, one row.
     *
     * @param returned units that it took earlier and will never spend
     * @param wasLent what the row has down as lent to this replica, which {@code kept} and the new units replace
     * @param kept units that it took earlier and still holds
     * @param needed units for requests that are waiting
     * @param neededAreSpent whether those requests have no other limit, so that their units need not count as lent
     * @param spare units for requests to come. It gets at most a quarter of what is left.
     * @param reportMillis how long others should wait for its next report before they take it for dead
     */
    record Ask(
            AppliedLimit limit,
            long windowEnd,
            long returned,
            long wasLent,
            long kept,
            long needed,
            boolean neededAreSpent,
            long spare,
            long reportMillis) {}

    /**
     * A row after an {@link Ask}.
     *
     * @param room the units that no replica has taken
     * @param othersHold whether another replica may still return some
     */
    record Answer(long granted, long room, boolean othersHold) {}

    /**
     * Applies all the asks or none. After a failure, send the same again: they are applied once for each serial number.
     *
     * @param serial one more than that of the last call that succeeded
     */
    List<Answer> exchange(long serial, List<Ask> asks) throws SQLException;
}
