package io.latchkey.protocol;

import io.latchkey.problem.DaemonThreads;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/**
 * The threads for database work that any holder of a token can ask for. They are few, so that no flood of such requests
 * takes the connections that an administrator needs.
 */
@Singleton
public class HolderWork implements Executor {
    private static final int THREADS = 4;
    private static final int MAX_WAITING = 1024;

    private final ExecutorService disabling = pool("self-service");
    private final ExecutorService other = pool("holder-requests");

    /** Throws when too much is waiting, which the client sees as a 503. */
    @Override
    public void execute(Runnable work) {
        other.execute(work);
    }

    /** A queue of its own, so that no other work keeps a holder from ending a leaked token. */
    public Executor forDisabling() {
        return disabling;
    }

    @PreDestroy
    void close() {
        disabling.shutdownNow();
        other.shutdownNow();
    }

    private static ExecutorService pool(String name) {
        return DaemonThreads.fixed(name, THREADS, MAX_WAITING);
    }
}
