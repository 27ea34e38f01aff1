package io.latchkey.usage;

import io.latchkey.wire.Csv;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;

/** Requests over time, with zeros for quiet steps. */
@RegisterForReflection
public record Usage(String step, Counts total, List<Point> points) {
    /** The step that starts {@code at}. */
    @RegisterForReflection
    public record Point(Instant at, long allowed, long limited, long refused) {}

    public Csv csv() {
        var csv = new Csv("at", "allowed", "limited", "refused");
        points.forEach(point -> csv.row(point.at, point.allowed, point.limited, point.refused));
        return csv;
    }
}
