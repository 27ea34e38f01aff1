package io.latchkey.proxy;

import java.time.Duration;

/**
 * Tells a stream from an ordinary reply. A request that was allowed gets its reply, even if its token ends while the
 * back end works. Only data that keeps flowing, in either direction, needs the token to stay valid.
 */
final class LongDelivery {
    /** With the period of {@link ExchangeTimer}, this keeps the life of a stream without a right under a second. */
    private static final long GRACE_NANOS = Duration.ofMillis(700).toNanos();

    private boolean begun;
    private long beganAt;

    /** Only the first call counts. */
    void begin() {
        if (!begun) {
            begun = true;
            beganAt = System.nanoTime();
        }
    }

    boolean isLong() {
        return begun && System.nanoTime() - beganAt >= GRACE_NANOS;
    }
}
