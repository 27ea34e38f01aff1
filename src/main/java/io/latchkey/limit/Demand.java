package io.latchkey.limit;

/** How many requests one caller has lately made on this replica. Times are monotonic milliseconds. */
final class Demand {
    private long second;
    private long inThisSecond;
    private long inSecondBefore;

    void count(long now) {
        advance(now);
        inThisSecond++;
    }

    /** The requests of this second or of the one before, whichever had more. */
    long recent(long now) {
        advance(now);
        return Math.max(inThisSecond, inSecondBefore);
    }

    private void advance(long now) {
        long current = Math.floorDiv(now, 1000);
        if (current != second) {
            inSecondBefore = current == second + 1 ? inThisSecond : 0;
            inThisSecond = 0;
            second = current;
        }
    }
}
