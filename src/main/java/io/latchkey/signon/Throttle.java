package io.latchkey.signon;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.database.FeedEvent;
import io.latchkey.database.Sql;
import io.latchkey.problem.Problem;
import io.latchkey.upkeep.Schedule;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Blocks password guessing. Failures are counted in the database, and a block reaches each replica through the change
 * feed. Each replica also counts its own, so that a block starts at once and holds while the pool is full.
 */
@Singleton
class Throttle implements FeedEvent.Listener {
    private static final Duration WINDOW = Duration.ofMinutes(5);
    private static final int PER_NAME = 10;
    private static final int PER_ADDRESS = 100;
    private static final int MAX_KEYS = 100_000;

    private static final String BLOCK = """
            insert into change_feed (kind, subject)
            select 'block', key from sign_on_failure join (values (?::bigint, ?::int), (?, ?)) as limits (key, most) using (key)
            where at > now() - make_interval(secs => ?)
            group by key, most having count(*) >= most""";

    private final Sql sql;
    private final LongSupplier nanoTime;
    private final Cache<Long, Long> blockedUntil = expiring();
    private final Cache<Long, List<Long>> strikes = expiring();
    private final BlockingQueue<ThrottleKeys> unshared = new ArrayBlockingQueue<>(4096);

    @Inject
    Throttle(Sql sql) {
        this(sql, System::nanoTime);
    }

    Throttle(Sql sql, LongSupplier nanoTime) {
        this.sql = sql;
        this.nanoTime = nanoTime;
    }

    /** The 429 for a blocked guesser, or null. Does no I/O. */
    @Nullable
    Problem refusal(ThrottleKeys keys) {
        long now = nanoTime.getAsLong();
        long nanos =
                Math.max(remaining(keys.nameAndAddress(), PER_NAME, now), remaining(keys.address(), PER_ADDRESS, now));
        return nanos <= 0
                ? null
                : Problem.throttled(Math.min(WINDOW.toSeconds(), TimeUnit.NANOSECONDS.toSeconds(nanos) + 1));
    }

    /** Counts a failure on this replica if the guesser is not blocked; otherwise returns the 429. Does no I/O. */
    synchronized @Nullable Problem strike(ThrottleKeys keys) {
        Problem refusal = refusal(keys);
        if (refusal == null) {
            long now = nanoTime.getAsLong();
            edit(
                    keys,
                    times -> Stream.concat(times.stream().filter(time -> now - time < WINDOW.toNanos()), Stream.of(now))
                            .toList());
        }
        return refusal;
    }

    /** Takes back a strike that was given before the password turned out right. */
    synchronized void pardon(ThrottleKeys keys) {
        edit(keys, times -> times.subList(0, Math.max(0, times.size() - 1)));
    }

    /** Tells the other replicas of a strike. Returns whether it started a block. */
    boolean share(ThrottleKeys keys) {
        // Two statements, so that of two parallel failures the later one counts both.
        sql.execute("insert into sign_on_failure (key) values (?), (?)", keys.nameAndAddress(), keys.address());
        return sql.execute(BLOCK, keys.nameAndAddress(), PER_NAME, keys.address(), PER_ADDRESS, WINDOW.toSeconds()) > 0;
    }

    /** For a thread that may not block. */
    void shareLater(ThrottleKeys keys) {
        unshared.offer(keys);
    }

    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofSeconds(1), this::shareWaiting);
        schedule.everyPurgeInterval(this::purge);
    }

    private void shareWaiting() {
        for (ThrottleKeys keys = unshared.poll(); keys != null; keys = unshared.poll()) {
            share(keys);
        }
    }

    private void purge() {
        sql.inBatches("""
                delete from sign_on_failure where ctid = any (array(
                    select ctid from sign_on_failure where at < now() - make_interval(secs => ?)
                    limit ? for update skip locked))""", WINDOW.toSeconds());
    }

    @Override
    public void onEvent(FeedEvent event) {
        if (event.kind().equals(FeedEvent.BLOCK)) {
            long until = nanoTime.getAsLong() + WINDOW.minus(event.age()).toNanos();
            blockedUntil
                    .asMap()
                    .merge(Long.parseLong(event.subject()), until, (one, other) -> one - other > 0 ? one : other);
        }
    }

    @Override
    public void forgetAll() {
        // A block only ends with time, so none is out of date.
    }

    private long remaining(long key, int limit, long now) {
        Long until = blockedUntil.getIfPresent(key);
        long shared = until == null ? 0 : until - now;
        List<Long> times = strikes.getIfPresent(key);
        long own = times == null || times.size() < limit ? 0 : times.get(times.size() - 1) + WINDOW.toNanos() - now;
        return Math.max(shared, own);
    }

    private void edit(ThrottleKeys keys, UnaryOperator<List<Long>> change) {
        for (long key : List.of(keys.nameAndAddress(), keys.address())) {
            strikes.put(key, change.apply(Objects.requireNonNullElse(strikes.getIfPresent(key), List.of())));
        }
    }

    private static <V> Cache<Long, V> expiring() {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumSize(MAX_KEYS)
                .expireAfterWrite(WINDOW)
                .build();
    }
}
