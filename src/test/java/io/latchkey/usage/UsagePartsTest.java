package io.latchkey.usage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.testing.Facts;
import io.latchkey.testing.Protocol;
import io.latchkey.token.RequestTally;
import io.latchkey.token.TokenFacts;
import io.latchkey.wire.Csv;
import io.latchkey.wire.Json;
import io.latchkey.wire.QueryString;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

/** The parts of usage that need no database. */
class UsagePartsTest {
    private static final Instant NOW = Instant.parse("2030-03-10T10:20:30Z");

    @Example
    void theDefaultIsTheLast24HoursAndAnOlderRangeGoesByDay() {
        assertThat(range("")).isEqualTo(new Range(time("03-09T11:00"), time("03-10T11:00"), Step.HOUR));
        assertThat(range("from=2030-01-01")).isEqualTo(new Range(time("01-01T00:00"), time("03-11T00:00"), Step.DAY));
        assertThat(range("step=minute&from=2030-03-10T11:00:10+01:00&to=2030-03-10T10:02Z")
                        .points())
                .containsExactly(time("03-10T10:00"), time("03-10T10:01"));
    }

    @Example
    void aRangeThatCannotBeAnsweredSaysWhatWould() {
        Map.of(
                        "from=2030-03-10&to=2030-03-09", "from: must be before to",
                        "step=minute&from=2030-03-01",
                                "kept for 2 days; make from 2030-03-08T10:20:00.000Z or later, or ask for step=hour",
                        "step=hour&from=2030-01-01", "or ask for step=day",
                        "from=0001-01-01", "kept for 400 days; make from 2029-02-03T00:00:00.000Z or later",
                        "from=2030-03-10&to=9999-01-01",
                                "more than 3000 steps; make to 2030-07-13T00:00:00.000Z or earlier",
                        "step=week", "must be minute, hour or day",
                        "form=2030-03-10", "they are from, to, step")
                .forEach((query, message) ->
                        assertThatThrownBy(() -> range(query)).hasMessageContaining(message));
    }

    @Property(seed = "1", tries = 500)
    void theFewestStepsCoverEachPastHourOfTheRangeOnce(
            @ForAll @IntRange(min = 1, max = 14 * 24) int hoursAgo, @ForAll @IntRange(min = 1, max = 400) int hours) {
        Instant from = NOW.minus(Duration.ofHours(hoursAgo));
        Range range = range("from=" + from + "&to=" + from.plus(Duration.ofHours(hours)));

        assertThat(range.inFewestSteps(NOW).stream()
                        .flatMap(span -> new Range(span.from(), span.to(), Step.HOUR).points())
                        .filter(NOW::isAfter))
                .containsExactlyElementsOf(range.points().filter(NOW::isAfter).toList());
    }

    @Example
    void countsFromManyThreadsAddUpWhileTheyAreBeingTaken() {
        var counts = new UnwrittenCounts(1000, () -> {});
        TokenFacts token = Facts.token(Map.of());
        var taken = new LongAdder();
        Runnable take = () -> counts.take().forEach(tally -> taken.add(tally.allowed));

        Protocol.inParallel(4, thread -> {
            for (int i = 0; i < 20_000; i++) {
                counts.add(1, token, Outcome.ALLOWED, false, 0);
                if (thread == 0 && i % 1000 == 0) {
                    take.run();
                }
            }
            return true;
        });
        take.run();

        assertThat(taken.sum()).as("once for the API and once for the token").isEqualTo(2 * 80_000);
    }

    @Example
    void whileNothingIsWrittenMemoryIsBoundedAndTheApisTotalStaysWhole() {
        var wakeUps = new AtomicInteger();
        var counts = new UnwrittenCounts(40, wakeUps::incrementAndGet);

        LongStream.rangeClosed(1, 100)
                .forEach(id -> counts.add(1, Facts.token(Map.of("id", id)), Outcome.REFUSED, false, 0));

        List<RequestTally> taken = counts.take();
        long ofTokens = taken.stream().filter(tally -> tally.tokenId != 0).count();

        assertThat(counts.size()).isEqualTo(taken.size()).isLessThanOrEqualTo(2 * 40);
        assertThat(List.of(ofTokens + counts.dropped(), (long) wakeUps.get())).containsExactly(100L, 1L);
        assertThat(counts.dropped()).isGreaterThanOrEqualTo(60);
        assertThat(taken.stream()
                        .filter(tally -> tally.tokenId == 0)
                        .mapToLong(tally -> tally.refused)
                        .sum())
                .isEqualTo(100);
    }

    @Example
    void aRetiredTokenThatIsLoadedForEachRequestTakesOneTally() {
        var counts = new UnwrittenCounts(40, () -> {});
        for (int round = 0; round < 2; round++) {
            for (int i = 0; i < 100; i++) {
                counts.add(1, Facts.token(Map.of()), Outcome.REFUSED, true, 0);
            }

            assertThat(counts.take())
                    .filteredOn(tally -> tally.tokenId != 0)
                    .map(tally -> tally.retired)
                    .containsExactly(100L);
        }
    }

    @Example
    void aTokensCountStartsAfreshWithEachHourAndEachWrite() {
        var counts = new UnwrittenCounts(40, () -> {});
        TokenFacts token = Facts.token(Map.of());
        for (int round = 0; round < 2; round++) {
            LongStream.of(3598, 3599, 3600).forEach(second -> counts.add(1, token, Outcome.ALLOWED, false, second));

            assertThat(counts.take())
                    .filteredOn(tally -> tally.tokenId != 0)
                    .map(tally -> tally.second + ":" + tally.allowed)
                    .containsExactly("0:2", "3600:1");
        }
    }

    @Property(seed = "2", tries = 500)
    void noNameStartsAFormulaWhateverTheSeparator(
            @ForAll @Chars({'=', '+', '@', '-', ';', '\t', '\n', '"', ' ', 'a', '7'}) @StringLength(min = 1, max = 8)
                    String name) {
        var csv = new Csv("name");
        csv.row(name);
        String cell =
                new String(csv.bytes(), UTF_8).substring("name\r\n".length()).replaceFirst("\r\n$", "");

        assertThat(cell.split("[;\t\n]", -1)).noneMatch(part -> part.matches("(?s)[\" ]*[=+@-].*"));
        assertThat(cell.substring(1, cell.length() - 1).replace("\"\"", "\"").replace("'", ""))
                .isEqualTo(name);
        assertThat(cell).doesNotStartWith("\"7");
    }

    @Property(seed = "3", tries = 300)
    void aLineOfTheAccessLogIsOneObjectInAscii(
            @ForAll @CharRange(to = 'ÿ') String path, @ForAll String user, @ForAll String traceparent) {
        TokenFacts token = Facts.token(Map.of("user_identifier", "a" + user));
        String line = AccessLog.line(new AccessLog.Entry(
                NOW, null, token, path, path, null, Outcome.REFUSED, 4031, AccessLog.traceId(traceparent)));

        assertThat(line).matches("[ -~]*\n");
        assertThat(Json.read(line).path("tokenId").asLong()).isEqualTo(7);
    }

    private static Range range(String query) {
        return Range.parse(QueryString.of(query).only("from", "to", "step"), NOW);
    }

    private static Instant time(String text) {
        return Instant.parse("2030-" + text + ":00Z");
    }
}
