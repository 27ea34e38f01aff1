package io.latchkey.limit;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.database.DirectConnections;
import io.latchkey.database.Sql;
import io.latchkey.testing.Protocol;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DatabaseLedgerTest {
    @Inject
    DirectConnections connections;

    @Inject
    LimitPurge purge;

    @Inject
    Sql sql;

    private final String run = UUID.randomUUID().toString();

    @Test
    void theDatabaseAnswersAsTheSimulationsModelDoesAndAppliesARepeatOnce() throws SQLException {
        var random = new Random(1);
        var database = new DatabaseLedger(connections);
        Ledger model = new ModelLedger(System::currentTimeMillis).forReplica();
        for (long serial = 1; serial <= 150; serial++) {
            List<Ledger.Ask> asks = Stream.generate(() -> new Ledger.Ask(
                            limit("k" + random.nextInt(4), 20 + random.nextInt(60)),
                            Period.NEVER,
                            random.nextInt(9),
                            random.nextInt(9),
                            random.nextInt(2),
                            random.nextInt(5),
                            random.nextBoolean(),
                            random.nextInt(9),
                            600_000))
                    .limit(1 + random.nextInt(5))
                    .toList();
            List<Ledger.Answer> expected = model.exchange(serial, asks);

            assertThat(database.exchange(serial, asks))
                    .as("exchange %d: %s", serial, asks)
                    .isEqualTo(expected);
            if (random.nextInt(4) == 0) {
                assertThat(database.exchange(serial, asks)).isEqualTo(expected);
            }
        }
        database.close();
    }

    @Test
    void batchesInOppositeOrdersDoNotDeadlockAndGrantExactlyTheLimit() {
        List<Long> granted = Protocol.inParallel(4, replica -> {
            var ledger = new DatabaseLedger(connections);
            List<Ledger.Ask> asks = IntStream.range(0, 50)
                    .mapToObj(i -> needOne("c" + (replica % 2 == 0 ? i : 49 - i), Period.NEVER))
                    .toList();
            long sum = 0;
            try {
                for (long serial = 1; serial <= 10; serial++) {
                    sum += ledger.exchange(serial, asks).stream()
                            .mapToLong(Ledger.Answer::granted)
                            .sum();
                }
            } catch (SQLException e) {
                throw new AssertionError(e);
            }
            ledger.close();
            return sum;
        });

        assertThat(granted.stream().mapToLong(Long::longValue).sum()).isEqualTo(50 * 25);
    }

    @Test
    void aWindowLongPastGrantsNothingAndItsRowsArePurged() throws SQLException {
        long now = Instant.now().getEpochSecond();
        var ledger = new DatabaseLedger(connections);

        assertThat(ledger.exchange(
                        1,
                        List.of(
                                needOne("old", now - 90),
                                needOne("recent", now - 30),
                                needOne("orphan", Period.NEVER),
                                needOne("current", now + 30))))
                .extracting(Ledger.Answer::granted)
                .containsExactly(0L, 1L, 1L, 1L);

        sql.execute("update limit_count set window_end = window_end - 100 where key = ?", run + "recent");
        purge.purgePastWindows();
        purge.purgeOrphans();
        assertThat(sql.list("select key from limit_count where starts_with(key, ?)", row -> row.getString(1), run))
                .containsExactly(run + "current");
        ledger.close();
    }

    private Ledger.Ask needOne(String key, long windowEnd) {
        return new Ledger.Ask(limit(key, 25), windowEnd, 0, 0, 0, 1, true, 0, 1000);
    }

    private AppliedLimit limit(String key, long requests) {
        return new AppliedLimit(run + key, -1, 0, "test", requests, Period.LIFETIME);
    }
}
