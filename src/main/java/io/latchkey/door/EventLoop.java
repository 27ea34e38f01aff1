package io.latchkey.door;

import io.latchkey.api.ApiFacts;
import io.latchkey.gate.Decision;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a request's steps on its event loop, with no detour when the answer came from memory. */
public final class EventLoop {
    private EventLoop() {}

    /** A failure of the step, or an exception from what follows it, goes to {@code refuse}. */
    public static <T> void then(CompletableFuture<T> step, Consumer<Problem> refuse, Consumer<T> next) {
        if (step.isDone()) {
            proceed(step, refuse, next);
            return;
        }
        Context context = Vertx.currentContext();
        var unused = step.whenComplete((result, failure) -> context.runOnContext(now -> proceed(step, refuse, next)));
    }

    /** As {@link #then}, for the look-up of an API. {@code turnAway} also gets the API, if it was found. */
    public static void withApi(
            CompletableFuture<ApiFacts> found,
            BiConsumer<Problem, @Nullable ApiFacts> turnAway,
            Consumer<ApiFacts> next) {
        then(found, problem -> turnAway.accept(problem, found.isCompletedExceptionally() ? null : found.join()), next);
    }

    public static void ifAllowed(
            CompletableFuture<Decision> check, Consumer<Problem> refuse, Consumer<Decision.Allowed> next) {
        then(check, refuse, decision -> {
            if (decision instanceof Decision.Allowed allowed) {
                next.accept(allowed);
            } else {
                refuse.accept(((Decision.Denied) decision).problem());
            }
        });
    }

    private static <T> void proceed(CompletableFuture<T> step, Consumer<Problem> refuse, Consumer<T> next) {
        try {
            next.accept(step.join());
        } catch (RuntimeException e) {
            refuse.accept(Failures.toProblem(e));
        }
    }
}
