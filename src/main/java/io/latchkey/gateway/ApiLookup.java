package io.latchkey.gateway;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.gate.Gate;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An API's settings, which a door needs before it can put its question to the gate. */
@Singleton
final class ApiLookup {
    private final Gate gate;
    private final MeterRegistry metrics;

    ApiLookup(Gate gate, MeterRegistry metrics) {
        this.gate = gate;
        this.metrics = metrics;
    }

    /** A failure here ends a check, so it is counted as one: an outage would otherwise not show in that metric. */
    CompletableFuture<ApiFacts> forCheck(ApiName name, @Nullable String version) {
        return gate.api(name, version).exceptionally(failure -> {
            Problem problem = Failures.toProblem(failure);
            metrics.counter("latchkey.checks", "outcome", problem.statusCode() < 500 ? "refused" : "unavailable")
                    .increment();
            throw problem.exception();
        });
    }

    CompletableFuture<Optional<ApiFacts>> ifKnown(ApiName name) {
        return gate.api(name, null).handle((api, failure) -> Optional.ofNullable(api));
    }
}
