package io.latchkey.proxy;

import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Vertx;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gives each exchange of one event loop a periodic look. One timer serves them all, as most end before it ticks. */
final class ExchangeTimer {
    private static final long PERIOD_MILLIS = 250;

    private final Set<Runnable> watched = new HashSet<>();

    /** Make it, and call it, on that event loop. */
    ExchangeTimer(Vertx vertx) {
        // Apart from the request that happens to come first, whose context would otherwise stay in memory.
        VertxContext.getRootContext(Vertx.currentContext())
                .runOnContext(now -> vertx.setPeriodic(
                        PERIOD_MILLIS, tick -> List.copyOf(watched).forEach(Runnable::run)));
    }

    void add(Runnable look) {
        watched.add(look);
    }

    void remove(Runnable look) {
        watched.remove(look);
    }
}
