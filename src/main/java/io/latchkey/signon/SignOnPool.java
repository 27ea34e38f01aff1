package io.latchkey.signon;

import io.latchkey.problem.Problem;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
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
 * The bounded pool of threads for sign-ons. Each API has a queue of its own, so a provider that hangs fills only that
 * queue. Token checks never come here.
 */
@Singleton
class SignOnPool {
    private static final int RUNNING_PER_API = 16;
    private static final int WAITING_PER_API = 256;
    private static final int MAX_THREADS = 256;
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(2);

    private final ConcurrentMap<Long, ApiQueue> queues = new ConcurrentHashMap<>();
    private final ExecutorService threads =
            new ThreadPoolExecutor(0, MAX_THREADS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), work -> {
                Thread thread = new Thread(work, "sign-on");
                thread.setDaemon(true);
                return thread;
            });

    private static final class ApiQueue {
        final Queue<Job<?>> waiting = new ArrayDeque<>();
        int running;
    }

    /** One sign-on, waiting or running. */
    static final class Job<T> {
        private final CompletableFuture<T> result = new CompletableFuture<>();
        private final CompletableFuture<Boolean> started = new CompletableFuture<>();
        private final Function<Job<T>, T> work;

        private Job(Function<Job<T>, T> work) {
            this.work = work;
        }

        /** Runs a provider's code. If it is late, the caller is answered at once and its result is thrown away. */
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
                    result.complete(work.apply(this));
                }
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        }

        private void refuse(String cause) {
            result.completeExceptionally(Problem.unavailable(cause).exception());
        }
    }

    /** Fails with a 503 when the queue is full, or when the job's turn does not come in time. A password's queue is its API's id. */
    <T> CompletableFuture<T> submit(long queueId, Function<Job<T>, T> work) {
        Job<T> job = new Job<>(work);
        var unused = job.started
                .completeOnTimeout(false, MAX_WAIT.toSeconds(), TimeUnit.SECONDS)
                .thenAccept(started -> {
                    if (!started) {
                        job.refuse("too many sign-ons are waiting");
                    }
                });
        ApiQueue queue = queues.computeIfAbsent(queueId, id -> new ApiQueue());
        if (!admit(queue, job)) {
            job.started.complete(false);
        }
        return job.result;
    }

    /** By now no client waits. Sign-ons under way must end before the database is closed under them. */
    void onShutdown(@Observes @Priority(0) ShutdownEvent event) throws InterruptedException {
        threads.shutdown();
        threads.awaitTermination(STOP_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    @PreDestroy
    void close() {
        threads.shutdownNow();
    }

    private boolean admit(ApiQueue queue, Job<?> job) {
        synchronized (queue) {
            if (queue.running == RUNNING_PER_API) {
                return queue.waiting.size() < WAITING_PER_API && queue.waiting.add(job);
            }
            try {
                threads.execute(() -> drain(queue, job));
            } catch (RejectedExecutionException e) {
                return false;
            }
            queue.running++;
            return true;
        }
    }

    private void drain(ApiQueue queue, Job<?> first) {
        Job<?> job = first;
        while (job != null) {
            if (threads.isShutdown()) {
                job.refuse("this replica is stopping");
            } else {
                job.run();
            }
            synchronized (queue) {
                job = queue.waiting.poll();
                if (job == null) {
                    queue.running--;
                }
            }
        }
    }
}
