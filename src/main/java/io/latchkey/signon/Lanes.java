package io.latchkey.signon;

import io.latchkey.problem.Problem;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * The bounded pool for sign-ons. Each API has a lane of its own, so a provider that hangs fills only that lane, and
 * token checks never come here.
 */
@Singleton
class Lanes {
    private static final int RUNNING_PER_API = 16;
    private static final int WAITING_PER_API = 256;
    private static final int MAX_THREADS = 256;
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);

    private final ConcurrentMap<Long, Lane> lanes = new ConcurrentHashMap<>();
    private final ExecutorService threads =
            new ThreadPoolExecutor(0, MAX_THREADS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), work -> {
                Thread thread = new Thread(work, "sign-on");
                thread.setDaemon(true);
                return thread;
            });

    private static final class Lane {
        final Queue<Turn<?>> waiting = new ArrayDeque<>();
        int running;
    }

    /** One job's place in a lane. */
    static final class Turn<T> {
        private final CompletableFuture<T> result = new CompletableFuture<>();
        private final CompletableFuture<Boolean> started = new CompletableFuture<>();
        private final Function<Turn<T>, T> job;

        private Turn(Function<Turn<T>, T> job) {
            this.job = job;
        }

        /** Runs foreign code. If it is late, the caller is answered at once and its result is thrown away. */
        <R> R within(Duration limit, Callable<R> call) throws Exception {
            Thread thread = Thread.currentThread();
            CompletableFuture<Boolean> inTime =
                    new CompletableFuture<Boolean>().completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS);
            CompletableFuture<Void> alarm = inTime.thenAccept(punctual -> {
                if (!punctual) {
                    thread.interrupt();
                    refuse("the authentication provider did not answer in time");
                }
            });
            R answer;
            try {
                answer = call.call();
            } finally {
                inTime.complete(true);
                alarm.join();
                Thread.interrupted();
            }
            if (!inTime.join()) {
                throw new TimeoutException("No answer in " + limit.toMillis() + " ms");
            }
            return answer;
        }

        private void run() {
            try {
                if (started.complete(true)) {
                    result.complete(job.apply(this));
                }
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        }

        private void refuse(String cause) {
            result.completeExceptionally(Problem.unavailable(cause).exception());
        }
    }

    /** Fails with a 503 when the lane is full, or when the job's turn does not come in time. */
    <T> CompletableFuture<T> submit(long apiId, Function<Turn<T>, T> job) {
        Turn<T> turn = new Turn<>(job);
        var unused = turn.started
                .completeOnTimeout(false, MAX_WAIT.toSeconds(), TimeUnit.SECONDS)
                .thenAccept(started -> {
                    if (!started) {
                        turn.refuse("too many sign-ons are waiting");
                    }
                });
        Lane lane = lanes.computeIfAbsent(apiId, id -> new Lane());
        if (!admit(lane, turn)) {
            turn.started.complete(false);
        }
        return turn.result;
    }

    @PreDestroy
    void close() {
        threads.shutdownNow();
    }

    private boolean admit(Lane lane, Turn<?> turn) {
        synchronized (lane) {
            if (lane.running == RUNNING_PER_API) {
                return lane.waiting.size() < WAITING_PER_API && lane.waiting.add(turn);
            }
            try {
                threads.execute(() -> drain(lane, turn));
            } catch (RejectedExecutionException e) {
                return false;
            }
            lane.running++;
            return true;
        }
    }

    private static void drain(Lane lane, Turn<?> first) {
        Turn<?> turn = first;
        while (turn != null) {
            turn.run();
            synchronized (lane) {
                turn = lane.waiting.poll();
                if (turn == null) {
                    lane.running--;
                }
            }
        }
    }
}
