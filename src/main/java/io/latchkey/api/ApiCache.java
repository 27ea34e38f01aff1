package io.latchkey.api;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.database.BatchLoader;
import io.latchkey.database.DirectConnections;
import io.latchkey.database.FactCache;
import io.latchkey.database.FeedEvent;
import io.latchkey.database.Sql;
import io.latchkey.grant.Grant;
import io.latchkey.grant.GrantTree;
import io.latchkey.grant.Permission;
import io.latchkey.limit.Limit;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The active APIs, from memory. The caller must know that memory is current; the gate does that. */
@Singleton
public class ApiCache implements FeedEvent.Listener {
    private static final String LOAD = """
            select api.*, (select coalesce(jsonb_agg(to_jsonb(api_role)), '[]') from api_role where api_id = api.id) as roles,
                (select coalesce(jsonb_agg(to_jsonb(api_issuer) order by api_issuer.name), '[]')
                 from api_issuer where api_id = api.id) as issuers,
                exists (select from api_user where api_id = api.id and name_key = '__token__') as has_token_user
            from api join unnest(?::text[], ?::text[]) as wanted (account, name) using (account, name)
            where active""";

    private final BatchLoader<ApiName, Weighed> loader;
    private final FactCache<ApiName, Weighed> cache;

    private record Weighed(ApiFacts facts, int bytes) {}

    ApiCache(DirectConnections connections, MeterRegistry metrics) {
        loader = new BatchLoader<>("api", connections, ApiCache::load);
        cache = new FactCache<>(Runtime.getRuntime().maxMemory() / 8, Weighed::bytes, loader::load);
        cache.measure("api", metrics);
    }

    /** Empty for an unknown or inactive API. Already complete when the answer is in memory. */
    public CompletableFuture<Optional<ApiFacts>> find(ApiName name) {
        return name.isValid()
                ? cache.get(name).thenApply(found -> found.map(Weighed::facts))
                : completedFuture(Optional.empty());
    }

    @Override
    public void onEvent(FeedEvent event) {
        if (event.kind().equals(FeedEvent.API)) {
            cache.evict(ApiName.of(event.subject()));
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

    private static Map<ApiName, Weighed> load(Connection connection, Set<ApiName> names) throws SQLException {
        String[] accounts = names.stream().map(ApiName::account).toArray(String[]::new);
        String[] apis = names.stream().map(ApiName::name).toArray(String[]::new);
        return Sql.list(connection, LOAD, ApiCache::weigh, accounts, apis).stream()
                .collect(Collectors.toMap(entry -> entry.facts().name(), Function.identity()));
    }

    private static Weighed weigh(ResultSet row) throws SQLException {
        int texts = row.getString("provider_settings").length()
                + row.getString("upstream_headers").length()
                + row.getString("issuers").length();
        return new Weighed(read(row), 1024 + texts + 6 * row.getString("roles").length());
    }

    /** Reads one row of this cache's query. */
    public static ApiFacts read(ResultSet row) throws SQLException {
        Map<Long, RoleFacts> roles = new HashMap<>();
        for (JsonNode role : Json.read(row.getString("roles"))) {
            long id = role.path("id").asLong();
            roles.put(
                    id,
                    new RoleFacts(
                            id,
                            role.path("name").asText(),
                            grants(role.path("grants")),
                            Limit.stored(role.path("limits"))));
        }
        String credentialHeader = row.getString("credential_header");

        // With a header of its own, the API reads no Basic, so it does not ask for any.
        boolean asksForBasic = row.getBoolean("basic_enabled") && credentialHeader == null;
        return new ApiFacts(
                row.getLong("id"),
                new ApiName(row.getString("account"), row.getString("name")),
                row.getString("title"),
                Sql.array(row, "versions", String.class),
                row.getString("provider_type"),
                Globals.stored(row.getString("provider_settings")),
                row.getBoolean("basic_enabled"),
                ApiFacts.challenge(asksForBasic, row.getString("realm")),
                row.getBoolean("url_token_enabled"),
                Duration.ofSeconds(row.getInt("token_lifetime_seconds")),
                row.getString("upstream"),
                row.getString("gateway_prefix"),
                Sql.array(row, "cors_origins", String.class),
                credentialHeader,
                Globals.stored(row.getString("upstream_headers")),
                row.getBoolean("has_token_user"),
                Limit.stored(Json.read(row.getString("limits"))),
                row.getString("public_url"),
                row.getBoolean("personal_tokens_enabled")
                        ? new ApiFacts.PersonalTokenLimits(
                                Duration.ofSeconds(row.getInt("personal_max_lifetime_seconds")),
                                row.getInt("personal_max_per_user"))
                        : null,
                Json.read(row.getString("issuers"))
                        .valueStream()
                        .map(IssuerFacts::read)
                        .toList(),
                Map.copyOf(roles));
    }

    // Whatever direct SQL left that is not a grant grants nothing.
    private static GrantTree grants(JsonNode stored) {
        List<Grant> grants = new ArrayList<>();
        for (JsonNode grant : stored) {
            List<Permission> permissions = new ArrayList<>();
            grant.path("permissions")
                    .forEach(name -> Permission.named(name.asText()).ifPresent(permissions::add));
            if (grant.path("resource").isTextual()) {
                grants.add(new Grant(grant.path("resource").asText(), permissions));
            }
        }
        return new GrantTree(grants);
    }
}
