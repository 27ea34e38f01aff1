package io.latchkey.problem;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Bounded thread pools. A full one throws an exception that {@link Failures} turns into a 503. */
public final class DaemonThreads {
    private DaemonThreads() {}

    public static ExecutorService fixed(String name, int threads, int maxWaiting) {
        return new ThreadPoolExecutor(
                threads, threads, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(maxWaiting), work -> {
                    Thread thread = new Thread(work, name);
                    thread.setDaemon(true);
                    return thread;
                });
    }
}
