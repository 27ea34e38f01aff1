package io.latchkey.usage;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.token.RequestTally;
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

    private record ApiMinute(long apiId, long second) {}

    private record TokenHour(long tokenId, @Nullable String user, long second) {}

    /** A token always counts in the same stripe, whose lock guards its tally. */
    private static final class Stripe {
        final Map<ApiMinute, RequestTally> ofApis = new HashMap<>();
        final Map<TokenHour, RequestTally> ofRetired = new HashMap<>();
        List<RequestTally> tallies = new ArrayList<>();
        long round;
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
        Stripe stripe =
                stripes.get(Math.floorMod(token == null ? Thread.currentThread().getId() : token.id(), STRIPES));
        boolean counted;
        synchronized (stripe) {
            counted = count(ofApi(stripe, apiId, second - second % 60), outcome, false);
            if (token != null) {
                long hour = second - second % 3600;
                counted &= count(
                        retired ? ofRetired(stripe, apiId, token, hour) : ofToken(stripe, apiId, token, hour),
                        outcome,
                        retired);
            }
        }
        if (!counted) {
            dropped.increment();
        }
    }

    /** Takes everything. It still counts against the capacity until it is {@link #written}. */
    List<RequestTally> take() {
        List<RequestTally> taken = new ArrayList<>();
        for (Stripe stripe : stripes) {
            List<RequestTally> tallies;
            synchronized (stripe) {
                tallies = stripe.tallies;
                stripe.tallies = new ArrayList<>();
                stripe.ofApis.clear();
                stripe.ofRetired.clear();
                stripe.round++;
            }
            taken.addAll(tallies);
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

    private @Nullable RequestTally ofApi(Stripe stripe, long apiId, long minute) {
        // An API's totals need few rows, so they have room of their own when the tokens' has run out.
        return stripe.ofApis.computeIfAbsent(
                new ApiMinute(apiId, minute),
                key -> keep(stripe, new RequestTally(apiId, WHOLE_API, "", minute, stripe.round), 2 * capacity));
    }

    /** A token that expired long ago is loaded anew for each request, so it cannot keep a tally itself. */
    private @Nullable RequestTally ofRetired(Stripe stripe, long apiId, TokenFacts token, long hour) {
        return stripe.ofRetired.computeIfAbsent(
                new TokenHour(token.id(), token.userIdentifier(), hour), key -> ofToken(stripe, apiId, token, hour));
    }

    private @Nullable RequestTally ofToken(Stripe stripe, long apiId, TokenFacts token, long hour) {
        RequestTally tally = token.tally();
        if (tally == null || tally.round != stripe.round || tally.second != hour) {
            tally = keep(
                    stripe,
                    new RequestTally(apiId, token.id(), userOf(token.userIdentifier()), hour, stripe.round),
                    capacity);
            token.keepTally(tally);
        }
        return tally;
    }

    /** Null if there is no room for it. */
    private @Nullable RequestTally keep(Stripe stripe, RequestTally tally, int room) {
        if (size.get() >= room) {
            return null;
        }
        stripe.tallies.add(tally);
        if (size.incrementAndGet() == capacity / 2) {
            whenHalfFull.run();
        }
        return tally;
    }

    private static boolean count(@Nullable RequestTally tally, Outcome outcome, boolean retired) {
        if (tally == null) {
            return false;
        }
        tally.allowed += outcome == Outcome.ALLOWED ? 1 : 0;
        tally.limited += outcome == Outcome.LIMITED ? 1 : 0;
        tally.refused += outcome == Outcome.REFUSED ? 1 : 0;
        tally.retired += retired ? 1 : 0;
        return true;
    }
}
