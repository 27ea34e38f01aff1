package io.latchkey.limit;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replicas, their exchanges and a clock, advanced a millisecond at a time. */
final class Simulation {
    /** 2030-01-01T00:00:00Z */
    private static final long START = 1_893_456_000_000L;

    final Random random;
    final List<Replica> replicas = new ArrayList<>();
    long statements;
    long refused;
    long unavailable;
    long longestWait;
    /** The chance that an exchange is lost on its way there, and again that its reply is lost. */
    double loss;

    private final Map<String, Long> admitted = new HashMap<>();
    private final ModelLedger ledger = new ModelLedger(this::now);
    private long now = START;

    Simulation(long seed, int count) {
        random = new Random(seed);
        IntStream.range(0, count).forEach(i -> replicas.add(new Replica()));
    }

    long now() {
        return now;
    }

    Replica any() {
        return replicas.get(random.nextInt(replicas.size()));
    }

    /** The requests admitted in the window that holds this moment. */
    long admitted(AppliedLimit limit, long millis) {
        return admitted.getOrDefault(windowOf(limit, millis), 0L);
    }

    void run(int millis, Runnable eachMillisecond) {
        for (int i = 0; i < millis; i++) {
            eachMillisecond.run();
            replicas.forEach(Replica::step);
            now++;
        }
    }

    void rest(int millis) {
        run(millis, () -> {});
    }

    /** Replaces a replica without letting it say anything more. */
    void kill(int index) {
        replicas.set(index, new Replica());
    }

    private static String windowOf(AppliedLimit limit, long millis) {
        return limit.key() + " " + limit.per().windowAt(millis / 1000).end();
    }

    final class Replica {
        long pausedUntil;

        private final long monotonicOffset = random.nextInt();
        private final Ledger connection = ledger.forReplica();
        private final Shares shares = new Shares(() -> now, () -> now - START + monotonicOffset, () -> this.wakeAt = 0);

        private long wakeAt;
        private long serial;
        private long stepAt;
        private Shares.Batch batch;
        private List<Ledger.Answer> answers;

        /** A paused replica gets no requests. */
        void request(AppliedLimit... limits) {
            if (now < pausedUntil) {
                return;
            }
            long began = now;

            var unused = shares.take(List.of(limits), true).whenComplete((allowance, failure) -> {
                longestWait = Math.max(longestWait, now - began);
                if (failure != null) {
                    unavailable++;
                } else if (allowance.refusal() != null) {
                    refused++;
                } else {
                    Stream.of(limits).forEach(limit -> admitted.merge(windowOf(limit, now), 1L, Long::sum));
                }
            });
        }

        void stop() {
            shares.stop();
            wakeAt = 0;
        }

        private void step() {
            if (now < pausedUntil || now < (batch == null ? wakeAt : stepAt)) {
                return;
            }
            stepAt = now + 1 + random.nextInt(3);
            if (batch == null) {
                Shares.Batch planned = shares.plan();
                batch = planned.asks().isEmpty() ? null : planned;
                serial += batch == null ? 0 : 1;
                wakeAt = batch == null ? now + shares.idleMillis() : 0;
            } else if (random.nextDouble() < loss) {
                answers = null;
            } else if (answers == null) {
                statements++;
                answers = exchange();
            } else {
                shares.settle(batch, answers);
                batch = null;
                answers = null;
            }
        }

        private List<Ledger.Answer> exchange() {
            try {
                return connection.exchange(serial, batch.asks());
            } catch (SQLException e) {
                throw new AssertionError(e);
            }
        }
    }
}
