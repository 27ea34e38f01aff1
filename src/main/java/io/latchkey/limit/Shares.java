package io.latchkey.limit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.problem.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One replica's shares of all limits, and the requests that wait for one. It does no I/O: its owner calls {@link #plan},
 * sends the asks to the {@link Ledger}, and calls {@link #settle}, one batch at a time.
 *
 * <p>One lock covers all, so a request takes a unit of each of its limits or of none.
 */
final class Shares {
    private static final long PATIENCE_MILLIS = 3000;
    private static final long IDLE_MILLIS = 10_000;
    private static final int MAX_BATCH = 2000;
    private static final Problem CANNOT_COUNT =
            Problem.unavailable("the request could not be counted against its limits");

    /** The asks of one exchange, each beside its share. */
    record Batch(List<Share> shares, List<Ledger.Ask> asks) {}

    /** Requests that ask the same wait in one line, so that a flood of them costs others no more than one does. */
    private record Line(List<AppliedLimit> limits, boolean spends) {}

    private record Waiter(long since, CompletableFuture<Allowance> result) {}

    /** The waiters that could go ahead with a unit of one share. */
    private static final class Need {
        long waiting;
        boolean noOtherLimit = true;
    }

    private static final class Entry {
        Share share;
        long usedAt;

        Entry(Share share) {
            this.share = share;
        }
    }

    private final LongSupplier wallMillis;
    private final LongSupplier monotonicMillis;
    private final Runnable wakeOwner;
    /** The least recently used comes first. */
    private final Map<AppliedLimit, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

    private final Set<Share> holding = new LinkedHashSet<>();
    private final Set<Share> due = new LinkedHashSet<>();
    private final Map<Line, Queue<Waiter>> waiters = new LinkedHashMap<>();
    private long nextReport = Long.MAX_VALUE;
    private boolean unreachable;
    private boolean stopping;

    /** It runs {@code wakeOwner} when {@link #plan} has something new. */
    Shares(LongSupplier wallMillis, LongSupplier monotonicMillis, Runnable wakeOwner) {
        this.wallMillis = wallMillis;
        this.monotonicMillis = monotonicMillis;
        this.wakeOwner = wakeOwner;
    }

    /**
     * Counts a request against all these limits, or refuses it. Fails with a 503 if it can do neither.
     *
     * @param spends false only reads what is left
     */
    synchronized CompletableFuture<Allowance> take(List<AppliedLimit> limits, boolean spends) {
        long now = monotonicMillis.getAsLong();
        Allowance fromMemory = stopping ? null : attempt(limits, spends, now);
        if (fromMemory != null) {
            return completedFuture(fromMemory);
        }
        if (unreachable || stopping) {
            return CompletableFuture.failedFuture(CANNOT_COUNT.exception());
        }
        var waiter = new Waiter(now, new CompletableFuture<>());
        Queue<Waiter> line = waiters.computeIfAbsent(new Line(limits, spends), first -> new ArrayDeque<>(2));
        line.add(waiter);
        if (line.size() == 1) {
            wakeOwner.run();
        }
        return waiter.result();
    }

    /** Time alone can end a wait: the window changes, or patience runs out. Any thread may call this. */
    void endOverdueWaits() {
        serveWaiters(() -> {});
    }

    /** What to ask of the ledger now, which may be nothing. */
    Batch plan() {
        endOverdueWaits();
        synchronized (this) {
            long now = monotonicMillis.getAsLong();
            Map<Share, Need> needs = new LinkedHashMap<>();
            waiters.forEach((line, waiting) -> addNeeds(line, waiting.size(), needs, now));
            findReportsDue(now);
            // Waiting requests come first, but leave reports half of the batch: other replicas wait for those.
            int mostForWaiters = MAX_BATCH - Math.min(due.size(), MAX_BATCH / 2);
            Set<Share> chosen = new LinkedHashSet<>();
            needs.forEach((share, need) -> {
                if (chosen.size() < mostForWaiters && (need.waiting > share.inHand() || !share.isKnown(now))) {
                    chosen.add(share);
                }
            });
            for (Iterator<Share> reports = due.iterator(); reports.hasNext() && chosen.size() < MAX_BATCH; ) {
                chosen.add(reports.next());
            }
            List<Ledger.Ask> asks = new ArrayList<>();
            for (Share share : chosen) {
                due.remove(share);
                Need need = needs.getOrDefault(share, new Need());
                asks.add(share.ask(now, need.waiting, need.noOtherLimit, stopping));
            }
            return new Batch(List.copyOf(chosen), asks);
        }
    }

    /** Takes the ledger's answers to a batch, and serves the requests that waited. */
    void settle(Batch batch, List<Ledger.Answer> answers) {
        serveWaiters(() -> {
            long now = monotonicMillis.getAsLong();
            unreachable = false;
            for (int i = 0; i < answers.size(); i++) {
                batch.shares().get(i).answer(now, batch.asks().get(i), answers.get(i));
            }
        });
        synchronized (this) {
            batch.shares().forEach(this::scheduleReport);
        }
    }

    /** Until the next {@link #settle}, a request that memory cannot answer gets a 503 at once. */
    void ledgerUnreachable() {
        serveWaiters(() -> unreachable = true);
    }

    /** From now on, {@link #plan} returns every unit. */
    void stop() {
        serveWaiters(() -> stopping = true);
    }

    /** How long the owner may sleep after an empty plan, unless it is woken. */
    synchronized long idleMillis() {
        long untilReport =
                nextReport == Long.MAX_VALUE ? IDLE_MILLIS : Math.max(1, nextReport - monotonicMillis.getAsLong());
        return waiters.isEmpty() ? untilReport : Math.min(untilReport, Share.RETRY_MILLIS);
    }

    /** Null if memory cannot tell. */
    private @Nullable Allowance attempt(List<AppliedLimit> limits, boolean spends, long now) {
        // Read under the lock, so that no unit is spent after its window has ended.
        long second = Math.floorDiv(wallMillis.getAsLong(), 1000);
        Share[] shares = new Share[limits.size()];
        boolean allInHand = spends;
        boolean allKnown = true;
        boolean anyUsedUp = false;
        for (int i = 0; i < shares.length; i++) {
            shares[i] = shareOf(limits.get(i), second, now);
            allInHand &= shares[i].inHand() > 0;
            allKnown &= shares[i].isKnown(now);
            anyUsedUp |= shares[i].isUsedUp(now);
        }
        if (!allInHand && !(allKnown && (anyUsedUp || !spends))) {
            return null;
        }
        List<Allowance.Left> left = new ArrayList<>(shares.length);
        for (Share share : shares) {
            if (allInHand) {
                share.spend(now);
                if (share.runsLow(now) && due.add(share)) {
                    wakeOwner.run();
                }
            }
            left.add(share.left());
        }
        return new Allowance(left, second, spends && !allInHand);
    }

    private Share shareOf(AppliedLimit limit, long second, long now) {
        Entry entry = entries.get(limit);
        if (entry == null) {
            forgetIdle(now);
            entry = new Entry(new Share(limit, limit.per().windowAt(second), new Demand()));
            entries.put(limit, entry);
        } else if (!entry.share.window.holds(second)) {
            entry.share = new Share(limit, limit.per().windowAt(second), entry.share.demand());
        }
        entry.usedAt = now;
        return entry.share;
    }

    /** A few at a time, so that no request pays for many. A share that holds units is reported all the same. */
    private void forgetIdle(long now) {
        Iterator<Entry> oldest = entries.values().iterator();
        for (int i = 0; i < 4 && oldest.hasNext() && now - oldest.next().usedAt > IDLE_MILLIS; i++) {
            oldest.remove();
        }
    }

    private void addNeeds(Line line, int waiting, Map<Share, Need> needs, long now) {
        long second = Math.floorDiv(wallMillis.getAsLong(), 1000);
        List<Share> shares =
                line.limits().stream().map(limit -> shareOf(limit, second, now)).toList();
        // A request that cannot go ahead keeps no unit of its other limits. Two replicas could wait for each other.
        boolean couldGo =
                line.spends() && shares.stream().noneMatch(share -> share.isUsedUp(now) || share.awaitsOthers(now));
        for (Share share : shares) {
            Need need = needs.computeIfAbsent(share, unused -> new Need());
            if (couldGo) {
                need.waiting += waiting;
                need.noOtherLimit &= shares.size() == 1;
            }
        }
    }

    private void scheduleReport(Share share) {
        if (!share.holdsAny()) {
            holding.remove(share);
            return;
        }
        holding.add(share);
        nextReport = Math.min(nextReport, share.reportDue());
        if (share.holdsTooMuch()) {
            due.add(share);
        }
    }

    private void findReportsDue(long now) {
        if (now < nextReport && !stopping) {
            return;
        }
        long second = Math.floorDiv(wallMillis.getAsLong(), 1000);
        nextReport = Long.MAX_VALUE;
        // Nobody can use the units of a window that has ended.
        holding.removeIf(share -> share.window.end() <= second);
        for (Share share : holding) {
            if (stopping || share.reportDue() <= now) {
                due.add(share);
            } else {
                nextReport = Math.min(nextReport, share.reportDue());
            }
        }
    }

    /** Makes a change and tries each waiter in the same step, so that no newcomer takes the units meant for them. */
    private void serveWaiters(Runnable change) {
        List<Runnable> replies = new ArrayList<>();
        synchronized (this) {
            change.run();
            long now = monotonicMillis.getAsLong();
            waiters.forEach((line, waiting) -> serve(line, waiting, now, replies));
            waiters.values().removeIf(Queue::isEmpty);
        }
        replies.forEach(Runnable::run);
    }

    private void serve(Line line, Queue<Waiter> waiting, long now, List<Runnable> replies) {
        while (!waiting.isEmpty()) {
            Allowance allowance = attempt(line.limits(), line.spends(), now);
            if (allowance == null
                    && !unreachable
                    && !stopping
                    && now - waiting.element().since() < PATIENCE_MILLIS) {
                return;
            }
            CompletableFuture<Allowance> result = waiting.remove().result();
            replies.add(
                    allowance != null
                            ? () -> result.complete(allowance)
                            : () -> result.completeExceptionally(CANNOT_COUNT.exception()));
        }
    }
}
