package io.latchkey.gate;

import io.latchkey.problem.Problem;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;

/** Records the one outcome of each request at a door. */
@Singleton
class Outcomes {
    private final Counter allowed;
    private final Counter limited;
    private final Counter refused;
    private final Counter unavailable;

    Outcomes(MeterRegistry metrics) {
        this.allowed = metrics.counter("latchkey.checks", "outcome", "allowed");
        this.limited = metrics.counter("latchkey.checks", "outcome", "limited");
        this.refused = metrics.counter("latchkey.checks", "outcome", "refused");
        this.unavailable = metrics.counter("latchkey.checks", "outcome", "unavailable");
    }

    void record(Decision decision) {
        if (decision instanceof Decision.Allowed) {
            allowed.increment();
        } else if (decision instanceof Decision.Refused no) {
            (no.problem().errorCode() == Problem.OVER_LIMIT ? limited : refused).increment();
        } else {
            unavailable.increment();
        }
    }
}
