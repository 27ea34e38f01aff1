package io.latchkey.database;

import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The server whose change feed this replica reads. After a failover two servers can both act as the primary, and what
 * is loaded from the other one would never be evicted. So every transaction must run on this one.
 */
@Singleton
class FollowedServer {
    private final AtomicBoolean sawAnother = new AtomicBoolean();
    private volatile @Nullable String server;
    private volatile boolean unproven;

    /** Returns whether this replaces another server. Call it before the caches are emptied. */
    boolean follow(String current) {
        String earlier = server;
        server = current;
        unproven = false;
        return earlier != null && !earlier.equals(current);
    }

    /** Stops new transactions until the next {@link #follow}. Their commits would only wait for the standby. */
    void proofFailed() {
        unproven = true;
    }

    void requireProven() throws SQLException {
        if (unproven) {
            throw new SQLException("The database has not proved that it is the primary", "57P03");
        }
    }

    /** Any server passes before the first poll, because that poll empties the caches. */
    void require(String actual) throws SQLException {
        requireProven();
        String followed = server;
        if (followed != null && !followed.equals(actual)) {
            sawAnother.set(true);
            throw new SQLException("A connection led to another server than the change feed's", "57P03");
        }
    }

    /** Whether another server was met since the last call. The feed may be the one that was left behind. */
    boolean sawAnother() {
        return sawAnother.getAndSet(false);
    }
}
