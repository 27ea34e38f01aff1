package io.latchkey.database;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A bounded cache that an eviction always wins against: a load under way at that moment is not kept, and no later
 * caller joins it. Absence is never cached, so a new row is seen at once.
 */
public final class FactCache<K, V> {
    private final long maxBytes;
    private final ToIntFunction<V> bytes;
    private final Function<K, CompletableFuture<Optional<V>>> loader;
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private volatile Generation<K, V> current;

    private record Generation<K, V>(Cache<K, V> facts, ConcurrentMap<K, CompletableFuture<Optional<V>>> loading) {}

    /** The function {@code bytes} estimates the memory that one entry holds. */
    public FactCache(long maxBytes, ToIntFunction<V> bytes, Function<K, CompletableFuture<Optional<V>>> loader) {
        this.maxBytes = maxBytes;
        this.bytes = bytes;
        this.loader = loader;
        this.current = generation();
    }

    public void measure(String name, MeterRegistry metrics) {
        FunctionCounter.builder("latchkey.cache.requests", hits, LongAdder::sum)
                .tags("cache", name, "result", "hit")
                .register(metrics);
        FunctionCounter.builder("latchkey.cache.requests", misses, LongAdder::sum)
                .tags("cache", name, "result", "miss")
                .register(metrics);
        Gauge.builder(
                        "latchkey.cache.entries",
                        this,
                        self -> self.current.facts().estimatedSize())
                .tag("cache", name)
                .register(metrics);
    }

    /** Answers from memory, or returns null. */
    public @Nullable V cached(K key) {
        V value = current.facts().getIfPresent(key);
        if (value != null) {
            hits.increment();
        }
        return value;
    }

    /** Already complete when the answer is in memory. */
    public CompletableFuture<Optional<V>> get(K key) {
        V value = cached(key);
        if (value != null) {
            return completedFuture(Optional.of(value));
        }
        misses.increment();
        return load(key, true);
    }

    public void evict(K key) {
        Generation<K, V> generation = current;
        // In this order: a load either lands before the first line or never.
        generation.loading().remove(key);
        generation.facts().invalidate(key);
    }

    /** Takes the same short time whatever the cache holds. */
    public void clear() {
        current = generation();
    }

    private CompletableFuture<Optional<V>> load(K key, boolean doubtAbsence) {
        Generation<K, V> generation = current;
        CompletableFuture<Optional<V>> mine = new CompletableFuture<>();
        CompletableFuture<Optional<V>> earlier = generation.loading().putIfAbsent(key, mine);
        if (earlier != null) {
            // The earlier load may have looked before the row was made, and no eviction announces a new row.
            return earlier.thenCompose(found -> found.isEmpty() && doubtAbsence ? load(key, false) : earlier);
        }
        var unused = loader.apply(key).whenComplete((found, failure) -> {
            generation.loading().computeIfPresent(key, (same, registered) -> {
                if (registered != mine) {
                    return registered;
                }
                if (failure == null) {
                    found.ifPresent(value -> generation.facts().put(key, value));
                }
                return null;
            });
            if (failure == null) {
                mine.complete(found);
            } else {
                mine.completeExceptionally(failure);
            }
        });
        return mine;
    }

    private Generation<K, V> generation() {
        Cache<K, V> facts = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(maxBytes)
                .<K, V>weigher((key, value) -> bytes.applyAsInt(value))
                .build();
        return new Generation<>(facts, new ConcurrentHashMap<>());
    }
}
