package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactCacheTest {
    private final List<CompletableFuture<Optional<String>>> loads = new ArrayList<>();
    private final FactCache<String, String> cache = new FactCache<>(10, value -> 1, key -> {
        loads.add(new CompletableFuture<>());
        return loads.get(loads.size() - 1);
    });

    @Test
    void parallelCallersShareOneLoadAndLaterOnesNeedNone() {
        var first = cache.get("k");
        var second = cache.get("k");
        loads.get(0).complete(Optional.of("v"));

        assertThat(List.of(first, second, cache.get("k")))
                .allMatch(result -> Optional.of("v").equals(result.getNow(null)));
        assertThat(loads).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoadThatBeganBeforeAnEvictionIsNeitherJoinedNorKept(boolean everything) {
        var early = cache.get("k");
        if (everything) {
            cache.clear();
        } else {
            cache.evict("k");
        }
        var late = cache.get("k");
        loads.get(0).complete(Optional.of("old"));

        assertThat(early).isCompletedWithValue(Optional.of("old"));
        assertThat(late).isNotDone();
        assertThat(cache.cached("k")).isNull();
        loads.get(1).complete(Optional.of("new"));
        assertThat(cache.cached("k")).isEqualTo("new");
    }

    @Test
    void aCallerWhoJoinedDoesNotTrustAnAbsence() {
        var early = cache.get("k");
        var late = cache.get("k");
        loads.get(0).complete(Optional.empty());
        loads.get(1).complete(Optional.of("just made"));

        assertThat(early).isCompletedWithValue(Optional.empty());
        assertThat(late).isCompletedWithValue(Optional.of("just made"));
    }

    @Test
    void aFailureIsNotKept() {
        var failed = cache.get("k");
        loads.get(0).completeExceptionally(new TimeoutException());

        assertThat(failed).isCompletedExceptionally();
        assertThat(cache.get("k")).isNotDone();
    }

    @Test
    void itIsBounded() {
        for (int i = 0; i < 100; i++) {
            var unused = cache.get("k" + i);
            loads.get(i).complete(Optional.of("v"));
        }

        assertThat(IntStream.range(0, 100)
                        .filter(i -> cache.cached("k" + i) != null)
                        .count())
                .isBetween(1L, 10L);
    }
}
