package io.latchkey.limit;

/** What this replica holds of one limit's window, and what it knows of the rest. Times are monotonic milliseconds. */
final class Share {
    /** How long to wait before asking again for units that other replicas hold. */
    static final long RETRY_MILLIS = 25;

    /** For so long, "nothing is left" is answered from memory. */
    private static final long KNOWN_MILLIS = 1000;

    /** A replica whose report is later than this is taken for dead, and nobody waits for its units. */
    private static final long LATE_MILLIS = 1000;

    /** With fewer requests a second than this, a caller gets no spare units. */
    private static final long BUSY = 3;

    private static final long NEARLY_EMPTY = 8;

    final AppliedLimit limit;
    final Period.Window window;

    private final Demand demand;
    private long inHand;
    private long lent;
    private long room;
    private boolean othersHold;
    private boolean answered;
    private long answeredAt;
    private boolean spentSinceReport;
    private boolean asking;

    /** The {@code demand} outlives a window, so that a busy caller starts the next with a share that fits. */
    Share(AppliedLimit limit, Period.Window window, Demand demand) {
        this.limit = limit;
        this.window = window;
        this.demand = demand;
        this.room = limit.requests();
    }

    Demand demand() {
        return demand;
    }

    long inHand() {
        return inHand;
    }

    Allowance.Left left() {
        return new Allowance.Left(limit, window, room + inHand);
    }

    void spend(long now) {
        inHand--;
        spentSinceReport = true;
        demand.count(now);
    }

    boolean isKnown(long now) {
        return answered && now - answeredAt < KNOWN_MILLIS;
    }

    /** No replica has a unit, and none will get one. */
    boolean isUsedUp(long now) {
        return isKnown(now) && inHand == 0 && room == 0 && !othersHold;
    }

    /** The last units are with other replicas, as this one has just heard. */
    boolean awaitsOthers(long now) {
        return answered && inHand == 0 && room == 0 && othersHold && now - answeredAt < RETRY_MILLIS;
    }

    /** Whether the row needs another report from this replica. */
    boolean holdsAny() {
        return inHand > 0 || lent > 0;
    }

    /** Others may soon wait for what it holds, or for word that it has spent it. */
    boolean holdsTooMuch() {
        return Math.max(inHand, lent) > room || (inHand == 0 && lent > 0 && room < NEARLY_EMPTY);
    }

    /** Asking now gets a busy caller its next units before these run out. */
    boolean runsLow(long now) {
        return !asking && inHand < target(now) / 4;
    }

    /** All reports fall on multiples of one interval, so that one statement carries them all. */
    long reportDue() {
        long interval = reportInterval();
        return (Math.floorDiv(answeredAt + interval / 2, interval) + 1) * interval;
    }

    /**
     * Takes the units that it returns out of this replica's hands, before the row hears of them.
     *
     * @param waiting requests that could go ahead if they had a unit
     * @param stopping whether to return all that those requests do not need
     */
    Ledger.Ask ask(long now, long waiting, boolean waitingHaveNoOtherLimit, boolean stopping) {
        long target = stopping || (waiting == 0 && !spentSinceReport) ? 0 : target(now);
        // If the reply is lost with this replica, so are the waiting requests' units. A second's are gone soon anyway.
        long wanted = limit.per() == Period.SECOND ? waiting + target : Math.min(waiting + target, mostToLose());
        long kept = Math.min(inHand, wanted);
        long needed = Math.max(0, Math.min(waiting, wanted) - kept);
        long returned = inHand - kept;
        inHand = kept;
        room += returned;
        spentSinceReport = false;
        asking = true;

        return new Ledger.Ask(
                limit,
                window.end(),
                returned,
                lent,
                kept,
                needed,
                waitingHaveNoOtherLimit,
                wanted - kept - needed,
                2 * reportInterval() + LATE_MILLIS);
    }

    void answer(long now, Ledger.Ask ask, Ledger.Answer answer) {
        inHand += answer.granted();
        lent = ask.kept() + answer.granted() - (ask.neededAreSpent() ? Math.min(answer.granted(), ask.needed()) : 0);
        room = answer.room();
        othersHold = answer.othersHold();
        answered = true;
        answeredAt = now;
        asking = false;
    }

    /** The spare units to hold: by recent demand, but no more than a death may lose, and fewer as the window empties. */
    private long target(long now) {
        long recent = demand.recent(now);
        return recent < BUSY ? 0 : Math.min(Math.min(2 * recent, mostToLose()), room / 2);
    }

    private long mostToLose() {
        return Math.max(1, limit.requests() / 100);
    }

    private long reportInterval() {
        return limit.per() == Period.SECOND ? 125 : 500;
    }
}
