package io.latchkey.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.database.BatchLoader;
import io.latchkey.database.DirectConnections;
import io.latchkey.database.FactCache;
import io.latchkey.database.FeedEvent;
import io.latchkey.database.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Token look-up, from memory first. The caller must know that memory is current; the gate does that. */
@Singleton
public class TokenCache implements FeedEvent.Listener {
    private static final String COLUMNS =
            "id, active, self_disable, expiration, user_identifier, role_ids, globals, allowed_addresses, limits, coalesce(holder_role_ids, role_ids) as limited_role_ids";

    // The lateral join keeps this to index look-ups whatever the planner believes of the table.
    private static final String LOAD = """
            select wanted.api_id, wanted.hash, found.*
            from unnest(?::bigint[], ?::bytea[]) as wanted (api_id, hash), lateral (
                select %1$s, null::timestamptz as replaced_at from token
                where api_id = wanted.api_id and hash = wanted.hash
                union all
                select %1$s, previous_until from token
                where api_id = wanted.api_id and previous_hash = wanted.hash and previous_until > ?
                limit 1) as found""".formatted(COLUMNS);

    private final Clock clock;
    private final BatchLoader<TokenKey, TokenFacts> loader;
    private final FactCache<TokenKey, TokenFacts> cache;

    TokenCache(DirectConnections connections, Clock clock, MeterRegistry metrics) {
        this.clock = clock;
        loader = new BatchLoader<>("token", connections, this::load);
        cache = new FactCache<>(Runtime.getRuntime().maxMemory() / 4, TokenFacts::bytes, loader::load);
        cache.measure("token", metrics);
    }

    /** Already complete when the answer is in memory. */
    public CompletableFuture<Optional<TokenFacts>> find(TokenKey key) {
        TokenFacts facts = cache.cached(key);
        if (facts != null && facts.isOutdated(clock.millis())) {
            cache.evict(key);
            return cache.get(key);
        }
        return facts != null ? completedFuture(Optional.of(facts)) : cache.get(key);
    }

    @Override
    public void onEvent(FeedEvent event) {
        if (event.kind().equals(FeedEvent.TOKEN)) {
            cache.evict(TokenKey.of(event.apiId(), HexFormat.of().parseHex(event.subject())));
        }
    }

    @Override
    public void forgetAll() {
        cache.clear();
    }

    @PreDestroy
    void close() {
        loader.close();
    }

    private Map<TokenKey, TokenFacts> load(Connection connection, Set<TokenKey> keys) throws SQLException {
        long[] apiIds = keys.stream().mapToLong(TokenKey::apiId).toArray();
        byte[][] hashes = keys.stream().map(key -> key.hash()).toArray(byte[][]::new);
        return Sql.list(connection, LOAD, TokenCache::read, apiIds, hashes, clock.instant()).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static Map.Entry<TokenKey, TokenFacts> read(ResultSet row) throws SQLException {
        return Map.entry(TokenKey.of(row.getLong("api_id"), row.getBytes("hash")), new TokenFacts(row));
    }
}
