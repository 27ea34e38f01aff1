package io.latchkey.gate;

import static java.util.Objects.requireNonNull;

import io.latchkey.api.ApiFacts;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.usage.AccessLog;
import io.latchkey.usage.Outcome;
import io.latchkey.usage.UsageCounter;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records the one outcome of each request at a door: in the metrics, the usage figures and the access log. */
@Singleton
class Outcomes {
    private final Map<Outcome, Counter> counters = new EnumMap<>(Outcome.class);
    private final UsageCounter usage;
    private final AccessLog log;
    private final ClientAddresses addresses;
    private final Clock clock;

    Outcomes(MeterRegistry metrics, UsageCounter usage, AccessLog log, ClientAddresses addresses, Clock clock) {
        this.usage = usage;
        this.log = log;
        this.addresses = addresses;
        this.clock = clock;
        for (Outcome outcome : Outcome.values()) {
            counters.put(outcome, metrics.counter("latchkey.checks", "outcome", outcome.label()));
        }
    }

    /** The {@code api} is null if the request named none that exists. */
    void record(Decision decision, @Nullable ApiFacts api, Arrival arrival) {
        Outcome outcome = outcomeOf(decision);
        long now = clock.millis();
        requireNonNull(counters.get(outcome)).increment();
        if (api != null) {
            usage.count(api.id(), decision.token(), outcome, now);
        }
        if (log.wants(outcome)) {
            log.add(new AccessLog.Entry(
                    Instant.ofEpochMilli(now),
                    api == null ? null : api.name(),
                    decision.token(),
                    arrival.method(),
                    arrival.path(),
                    addressOf(arrival),
                    outcome,
                    decision instanceof Decision.Denied denied
                            ? denied.problem().errorCode()
                            : null,
                    AccessLog.traceId(arrival.request().getHeader("traceparent"))));
        }
    }

    private static Outcome outcomeOf(Decision decision) {
        if (decision instanceof Decision.Refused no) {
            return no.problem().errorCode() == Problem.OVER_LIMIT ? Outcome.LIMITED : Outcome.REFUSED;
        }
        return decision instanceof Decision.Allowed ? Outcome.ALLOWED : Outcome.UNAVAILABLE;
    }

    private @Nullable InetAddress addressOf(Arrival arrival) {
        try {
            return addresses.of(arrival.request());
        } catch (ProblemException unreadable) {
            return null;
        }
    }
}
