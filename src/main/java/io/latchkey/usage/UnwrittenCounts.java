package io.latchkey.usage;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.token.TokenFacts;
import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The counts that this replica has yet to write. Its memory is bounded, whatever the database does. */
final class UnwrittenCounts {
    /** Stands in place of a token's id for the count of a whole API. */
    static final long WHOLE_API = 0;

    private static final int STRIPES = 16;

    /** @param second the start of the minute for a whole API, and of the hour for a token */
    record Key(long apiId, long tokenId, long second, String user) {}

    /** One row to add. It changes only under its stripe's lock, and no more once it has been taken. */
    static final class Tally {
        final Key key;
        long allowed;
        long limited;
        long refused;
        long retired;

        Tally(Key key) {
            this.key = key;
        }
    }

    /** Each thread keeps to one stripe, so that checks seldom wait for each other. */
    private static final class Stripe {
        Map<Key, Tally> tallies = new HashMap<>();
    }

    private final List<Stripe> stripes =
            Stream.generate(Stripe::new).limit(STRIPES).toList();
    private final AtomicInteger size = new AtomicInteger();
    private final LongAdder dropped = new LongAdder();
    private final int capacity;
    private final Runnable whenHalfFull;

    UnwrittenCounts(int capacity, Runnable whenHalfFull) {
        this.capacity = capacity;
        this.whenHalfFull = whenHalfFull;
    }

    /** The {@code token} is null if none is known. It is {@code retired} if it is disabled or expired. */
    void add(long apiId, @Nullable TokenFacts token, Outcome outcome, boolean retired, long second) {
        Stripe stripe = stripes.get((int) (Thread.currentThread().getId() % STRIPES));
        boolean counted;
        synchronized (stripe) {
            // An API's totals need few rows, so they have room of their own when the tokens' has run out.
            counted = add(stripe, new Key(apiId, WHOLE_API, second - second % 60, ""), outcome, false, 2 * capacity);
            if (token != null) {
                var key = new Key(apiId, token.id(), second - second % 3600, userOf(token.userIdentifier()));
                counted &= add(stripe, key, outcome, retired, capacity);
            }
        }
        if (!counted) {
            dropped.increment();
        }
    }

    /** Takes everything. It still counts against the capacity until it is {@link #written}. */
    List<Tally> take() {
        List<Tally> taken = new ArrayList<>();
        for (Stripe stripe : stripes) {
            Map<Key, Tally> tallies;
            synchronized (stripe) {
                tallies = stripe.tallies;
                stripe.tallies = new HashMap<>();
            }
            taken.addAll(tallies.values());
        }
        return taken;
    }

    void written(int tallies) {
        size.addAndGet(-tallies);
    }

    int size() {
        return size.get();
    }

    boolean isHalfFull() {
        return size.get() >= capacity / 2;
    }

    /** The requests that are missing from their token's counts, or from their API's too. */
    long dropped() {
        return dropped.sum();
    }

    /** Direct SQL can store an identifier that is too long for an index. */
    static String userOf(@Nullable String identifier) {
        if (identifier == null || identifier.length() <= Text.MAX_NAME) {
            return requireNonNullElse(identifier, "");
        }
        return identifier.substring(
                0, identifier.offsetByCodePoints(0, Math.min(Text.length(identifier), Text.MAX_NAME)));
    }

    private boolean add(Stripe stripe, Key key, Outcome outcome, boolean retired, int room) {
        Tally tally = stripe.tallies.get(key);
        if (tally == null) {
            if (size.get() >= room) {
                return false;
            }
            tally = new Tally(key);
            stripe.tallies.put(key, tally);
            if (size.incrementAndGet() == capacity / 2) {
                whenHalfFull.run();
            }
        }
        tally.allowed += outcome == Outcome.ALLOWED ? 1 : 0;
        tally.limited += outcome == Outcome.LIMITED ? 1 : 0;
        tally.refused += outcome == Outcome.REFUSED ? 1 : 0;
        tally.retired += retired ? 1 : 0;
        return true;
    }
}
