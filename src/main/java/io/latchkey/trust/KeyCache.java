package io.latchkey.trust;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One issuer's fetched keys. No flood of JWTs can make it call the issuer more than once at a time, or often. */
final class KeyCache {
    /** So that a key which the issuer has withdrawn stops working. */
    private static final long MAX_AGE = Duration.ofMinutes(5).toNanos();

    private static final long BETWEEN_FETCHES = Duration.ofMinutes(1).toNanos();
    /** Without any key nobody can sign on, so the next try comes sooner. */
    private static final long BETWEEN_FIRST_TRIES = Duration.ofSeconds(5).toNanos();
    /** How long a JWT whose key is known waits for newer keys. */
    private static final Duration REFRESH_PATIENCE = Duration.ofSeconds(1);

    private final Supplier<CompletableFuture<PublicKeys>> fetch;
    private final LongSupplier nanoTime;
    private @Nullable PublicKeys keys;
    private @Nullable CompletableFuture<PublicKeys> latest;
    private long fetchedAt;
    private long nextFetch;

    KeyCache(Supplier<CompletableFuture<PublicKeys>> fetch, LongSupplier nanoTime) {
        this.fetch = fetch;
        this.nanoTime = nanoTime;
        this.nextFetch = nanoTime.getAsLong();
    }

    /** The keys to try first, or null if there are none yet. It never fails: old keys serve while the issuer is away. */
    synchronized CompletableFuture<@Nullable PublicKeys> known() {
        PublicKeys old = keys;
        if (old == null || nanoTime.getAsLong() - fetchedAt < MAX_AGE) {
            return CompletableFuture.<@Nullable PublicKeys>completedFuture(old);
        }
        return newest().<@Nullable PublicKeys>handle((fetched, failure) -> failure == null ? fetched : old)
                .completeOnTimeout(old, REFRESH_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Fetches the keys if that is allowed now. Otherwise it is the latest fetch, which may be running or have failed. */
    synchronized CompletableFuture<PublicKeys> newest() {
        long now = nanoTime.getAsLong();
        if (latest == null || (latest.isDone() && now - nextFetch >= 0)) {
            nextFetch = now + (keys == null ? BETWEEN_FIRST_TRIES : BETWEEN_FETCHES);
            latest = fetch.get().thenApply(this::keep);
        }
        return latest;
    }

    private synchronized PublicKeys keep(PublicKeys fetched) {
        fetchedAt = nanoTime.getAsLong();
        if (keys == null) {
            // The first fetch does not count against the first unknown key.
            nextFetch = fetchedAt;
        }
        keys = fetched;
        return fetched;
    }
}
