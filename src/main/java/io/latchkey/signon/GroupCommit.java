package io.latchkey.signon;

import io.latchkey.audit.Audit;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Issues the tokens that are waiting together in one transaction, whose start and commit cost more than a token does.
 * Nothing waits for company: a lone request gets a transaction at once.
 */
@Singleton
class GroupCommit {
    private static final int WRITERS_PER_QUEUE = 2;
    private static final int MAX_GROUP = 64;
    private static final int MAX_WAITING = 1024;

    private record Work(Supplier<IssuedToken> issue, CompletableFuture<IssuedToken> result) {}

    private static final class Waiting {
        final Queue<Work> work = new ArrayDeque<>();
        int writers;
    }

    private final ConcurrentMap<Long, Waiting> queues = new ConcurrentHashMap<>();
    private final SignOnPool pool;
    private final Audit audit;

    GroupCommit(SignOnPool pool, Audit audit) {
        this.pool = pool;
        this.audit = audit;
    }

    /** Completes after the commit. The work may run again after a rollback, and must lock nothing that other work does. */
    CompletableFuture<IssuedToken> submit(long queueId, Supplier<IssuedToken> issue) {
        var work = new Work(issue, new CompletableFuture<>());
        Waiting waiting = queues.computeIfAbsent(queueId, id -> new Waiting());
        synchronized (waiting) {
            if (waiting.work.size() == MAX_WAITING) {
                return CompletableFuture.failedFuture(
                        Problem.unavailable("too many sign-ons are waiting").exception());
            }
            waiting.work.add(work);
            if (waiting.writers == WRITERS_PER_QUEUE) {
                return work.result;
            }
            waiting.writers++;
        }
        var unused = pool.submit(queueId, job -> drain(waiting, this::write))
                .exceptionally(refused -> drain(waiting, group -> fail(group, refused)));
        return work.result;
    }

    /** A writer leaves only when the queue is empty, so no work is left without one. */
    private static boolean drain(Waiting waiting, Consumer<List<Work>> action) {
        while (true) {
            List<Work> group;
            synchronized (waiting) {
                group = Stream.generate(waiting.work::poll)
                        .limit(Math.min(MAX_GROUP, waiting.work.size()))
                        .toList();
                if (group.isEmpty()) {
                    waiting.writers--;
                    return true;
                }
            }
            action.accept(group);
        }
    }

    private void write(List<Work> group) {
        if (group.isEmpty()) {
            return;
        }
        List<IssuedToken> tokens = new ArrayList<>();
        try {
            QuarkusTransaction.requiringNew()
                    .run(() -> audit.inBatches(() -> group.forEach(work -> tokens.add(work.issue.get()))));
        } catch (ProblemException refusal) {
            // The first without a token was refused, which has rolled back all.
            int refused = tokens.size();
            if (refused == group.size()) {
                fail(group, refusal);
            } else {
                group.get(refused).result.completeExceptionally(refusal);
                write(group.subList(0, refused));
                write(group.subList(refused + 1, group.size()));
            }
            return;
        } catch (RuntimeException | Error failure) {
            fail(group, failure);
            return;
        }
        for (int i = 0; i < group.size(); i++) {
            group.get(i).result.complete(tokens.get(i));
        }
    }

    private static void fail(List<Work> group, Throwable failure) {
        group.forEach(work -> work.result.completeExceptionally(failure));
    }
}
