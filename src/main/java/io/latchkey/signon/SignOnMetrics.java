package io.latchkey.signon;

import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

/** Counts sign-ons of every kind by their outcome. */
@Singleton
class SignOnMetrics {
    private final Counter success;
    private final Counter refused;
    private final Counter throttled;
    private final Counter unavailable;

    // All exist from the start, or an alert would miss the first rise of one.
    SignOnMetrics(MeterRegistry metrics) {
        success = metrics.counter("latchkey.sign.ons", "outcome", "success");
        refused = metrics.counter("latchkey.sign.ons", "outcome", "refused");
        throttled = metrics.counter("latchkey.sign.ons", "outcome", "throttled");
        unavailable = metrics.counter("latchkey.sign.ons", "outcome", "unavailable");
    }

    void register(@Observes StartupEvent event) {}

    /** The same result. Any failure becomes a {@link ProblemException}. */
    <T> CompletableFuture<T> count(CompletableFuture<T> signOn) {
        return signOn.handle((result, failure) -> {
            if (failure == null) {
                success.increment();
                return result;
            }
            Problem problem = Failures.toProblem(failure);
            (problem.statusCode() == 429 ? throttled : problem.statusCode() < 500 ? refused : unavailable).increment();
            throw problem.exception();
        });
    }
}
