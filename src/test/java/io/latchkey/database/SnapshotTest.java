package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnapshotTest {

    @Property(seed = "1", tries = 200)
    void readsWhatPostgresWrites(@ForAll Set<@LongRange(min = 3, max = 1L << 40) Long> running) {
        long next = (1L << 40) + 1;
        String text = "3:" + next + ":" + running.stream().map(String::valueOf).collect(Collectors.joining(","));

        assertThat(Snapshot.parse(text)).isEqualTo(new Snapshot(text, next, running));
    }

    @ParameterizedTest
    @CsvSource({
        "50:50:, 49, 60:60:, false",
        "50:50:, 50, 60:60:, true",
        "10:50:10, 40, 10:60:10, false",
        "10:50:10, 40, 60:60:, true",
        "45:50:45, 40, 60:60:, false"
    })
    void aPruningMattersOnlyIfItMayHaveTakenUnseenRows(String before, long prunedUpTo, String after, boolean missed) {
        assertThat(Snapshot.parse(before).mayHaveMissed(prunedUpTo, Snapshot.parse(after)))
                .isEqualTo(missed);
    }
}
