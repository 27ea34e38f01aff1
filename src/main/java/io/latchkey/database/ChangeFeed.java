package io.latchkey.database;

import io.agroal.api.AgroalDataSource;
import io.latchkey.problem.OutageLog;
import io.quarkus.arc.All;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Polls the change feed on a thread and connection of its own, and tells the caches what to forget. */
@Singleton
class ChangeFeed {
    private static final Logger LOG = Logger.getLogger(ChangeFeed.class);
    private static final long INTERVAL_NANOS = Freshness.LEASE.toNanos() / 5;
    private static final Duration SILENCE = Duration.ofSeconds(2);

    private final DirectConnections connections;
    private final OwnConnection connection;
    private final FollowedServer followed;
    private final PrimaryProof proof;
    private final AgroalDataSource pool;
    private final Freshness freshness;
    private final List<FeedEvent.Listener> listeners;
    private final FeedReader reader = new FeedReader();
    private final Thread thread = new Thread(this::run, "change-feed");
    private volatile boolean stopped;
    private boolean failing;

    ChangeFeed(
            DirectConnections connections,
            FollowedServer followed,
            PrimaryProof proof,
            AgroalDataSource pool,
            Freshness freshness,
            @All List<FeedEvent.Listener> listeners) {
        this.connection = new OwnConnection(connections, SILENCE);
        this.connections = connections;
        this.followed = followed;
        this.proof = proof;
        this.pool = pool;
        this.freshness = freshness;
        this.listeners = listeners;
    }

    void start(@Observes @Priority(1100) StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) {
        stopped = true;
        LockSupport.unpark(thread);
    }

    private void run() {
        while (!stopped) {
            long started = System.nanoTime();
            try {
                poll();
                LockSupport.parkNanos(started + INTERVAL_NANOS - System.nanoTime());
            } catch (SQLException | RuntimeException | OutOfMemoryError e) {
                failed(e);
                LockSupport.parkNanos(Freshness.LEASE.toNanos());
            }
        }
        connection.close();
    }

    private void poll() throws SQLException {
        if (followed.sawAnother()) {
            connection.close();
        }
        Connection open = connection.get();
        long started = System.nanoTime();
        FeedReader.Batch batch = reader.read(open, connections.schema());
        if (proof.isRequired()) {
            confirmPrimary(open, batch.server());
        }
        boolean moved = followed.follow(batch.server());
        if (moved || failing) {
            // The pool's connections are probably broken too, or lead to the server that was left.
            pool.flush(AgroalDataSource.FlushMode.GRACEFUL);
        }
        List<FeedEvent> changes = batch.complete() ? batch.changes() : FeedReader.startAfresh(connection);
        for (FeedEvent.Listener listener : listeners) {
            if (!batch.complete()) {
                listener.forgetAll();
            }
            changes.forEach(listener::onEvent);
        }
        reader.applied(batch);
        if (failing) {
            failing = false;
            LOG.info("The database answers again");
        }
        freshness.confirm(started);
    }

    private void confirmPrimary(Connection open, String polled) throws SQLException {
        try {
            if (!proof.prove(open).equals(polled)) {
                throw new SQLException("The poll and its proof ran on different servers", "57P03");
            }
        } catch (SQLException e) {
            followed.proofFailed();
            throw e;
        }
    }

    private void failed(Throwable cause) {
        freshness.lose();
        connection.close();
        if (!stopped) {
            OutageLog.failure("Cannot read the change feed, so this replica cannot confirm its checks", cause);
        }
        failing = true;
    }
}
