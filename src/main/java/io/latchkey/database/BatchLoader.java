package io.latchkey.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/**
 * Runs look-ups on one thread, many to a query. However many unknown keys arrive, they cost the database one
 * connection; past a bounded queue they are refused.
 */
public final class BatchLoader<K, V> implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private static final String TIMED_OUT = "57014";

    private static final int MAX_WAITING = 8192;
    private static final int MAX_BATCH = 256;
    /** The pause for each key that was not found, which caps a flood at 5,000 look-ups a second. */
    private static final long UNKNOWN_KEY_NANOS = 200_000;

    /** Finds the values of those keys that exist. */
    @FunctionalInterface
    public interface Query<K, V> {
        Map<K, V> find(Connection connection, Set<K> keys) throws SQLException;
    }

    private record Request<K, V>(K key, CompletableFuture<Optional<V>> result) {}

    private final BlockingQueue<Request<K, V>> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final OwnConnection connection;
    private final Query<K, V> query;
    private final Thread thread;

    public BatchLoader(String name, DirectConnections connections, Query<K, V> query) {
        this.connection = new OwnConnection(connections, PATIENCE);
        this.query = query;
        this.thread = new Thread(this::run, name + "-loader");
        thread.setDaemon(true);
        thread.start();
    }

    /** The query starts after this call does. */
    public CompletableFuture<Optional<V>> load(K key) {
        CompletableFuture<Optional<V>> result = new CompletableFuture<>();
        if (!waiting.offer(new Request<>(key, result))) {
            result.completeExceptionally(new RejectedExecutionException("Too many look-ups"));
        }
        return result.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        try {
            while (true) {
                List<Request<K, V>> batch = new ArrayList<>();
                batch.add(waiting.take());
                waiting.drainTo(batch, MAX_BATCH - 1);
                batch.removeIf(request -> request.result().isDone());
                if (!batch.isEmpty()) {
                    LockSupport.parkNanos(answer(batch) * UNKNOWN_KEY_NANOS);
                }
            }
        } catch (InterruptedException closed) {
            connection.close();
        }
    }

    /** Returns how many keys were unknown. */
    private int answer(List<Request<K, V>> batch) {
        try {
            Set<K> keys = batch.stream().map(Request::key).collect(Collectors.toSet());
            Map<K, V> found = find(keys);
            batch.forEach(request -> request.result().complete(Optional.ofNullable(found.get(request.key()))));
            return keys.size() - found.size();
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            connection.close();
            batch.forEach(request -> request.result().completeExceptionally(e));
            return 0;
        }
    }

    private Map<K, V> find(Set<K> keys) throws SQLException {
        try {
            return connection.inTransaction(open -> query.find(open, keys));
        } catch (SQLException e) {
            if (TIMED_OUT.equals(e.getSQLState())) {
                throw e;
            }
            // The connection may only have died while it was idle, or stayed on a server that is no longer followed.
            return connection.inTransaction(open -> query.find(open, keys));
        }
    }
}
