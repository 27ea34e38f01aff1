package io.latchkey.usage;

import static java.util.Objects.requireNonNull;

import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.token.Caller;
import io.latchkey.wire.QueryString;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the usage of an API, a token or a user, step by step. Bad parameters are a 400. */
@Singleton
public class UsageOverTime {
    private static final String OF_API =
            "select at, allowed, limited, refused from usage_api where api_id = ? and step = ? and at >= ? and at < ?";

    // One statement, so that a row which is being filed is seen in exactly one of the tables.
    private static final String OF_CALLER = """
            select at, allowed, limited, refused from usage_caller
            where api_id = ? and step = ? and at >= ? and at < ? and kind = ? and subject = ?
            union all
            select at, allowed, limited, refused from usage_recent where api_id = ? and at >= ? and at < ? and %s = ?""";

    private final Sql sql;
    private final Clock clock;

    UsageOverTime(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public Usage ofApi(long apiId, QueryString query) {
        Map<String, String> parameters = query.only("from", "to", "step", "token", "user");
        return read(apiId, Subject.parse(parameters), Range.parse(parameters, clock.instant()));
    }

    public Usage ofHolder(Caller caller, QueryString query) {
        Range range = Range.parse(query.only("from", "to", "step"), clock.instant());
        return read(caller.api().id(), Subject.holderOf(caller), range);
    }

    private Usage read(long apiId, @Nullable Subject subject, Range range) {
        Step step = range.step();
        Checks.require(
                subject == null || step != Step.MINUTE,
                "step",
                "minute is kept only for a whole API; ask for hour or day");
        Sql.RowReader<Map.Entry<Instant, Counts>> reader =
                row -> Map.entry(step.floor(requireNonNull(Sql.instant(row, "at"))), Counts.read(row));
        List<Map.Entry<Instant, Counts>> rows = subject == null
                ? sql.list(OF_API, reader, apiId, step.label(), range.from(), range.to())
                : sql.list(
                        OF_CALLER.formatted(subject.kind().column),
                        reader,
                        apiId,
                        step.label(),
                        range.from(),
                        range.to(),
                        subject.kind().label(),
                        subject.key(),
                        apiId,
                        range.from(),
                        range.to(),
                        subject.value());
        Map<Instant, Counts> byStep =
                rows.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Counts::plus));
        List<Usage.Point> points = range.points()
                .map(at -> {
                    Counts counts = byStep.getOrDefault(at, Counts.NONE);
                    return new Usage.Point(at, counts.allowed(), counts.limited(), counts.refused());
                })
                .toList();
        return new Usage(step.label(), byStep.values().stream().reduce(Counts.NONE, Counts::plus), points);
    }
}
