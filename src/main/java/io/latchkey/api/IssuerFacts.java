package io.latchkey.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.wire.Globals;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A trusted issuer of JWTs, as an exchange needs it.
 *
 * @param globals a global's name, and the claim that gives its value
 */
public record IssuerFacts(
        long id,
        long trustVersion,
        String name,
        KeySource keys,
        String audience,
        List<Rule> rules,
        String userClaim,
        Map<String, String> globals,
        Duration tokenLifetime,
        boolean singleUse) {

    /** Where its keys come from. With neither {@code jwks} nor {@code jwksUri}, discovery finds them. */
    public record KeySource(
            String issuer,
            @Nullable String jwks,
            @Nullable String jwksUri,
            @Nullable String caCertificate) {}

    /** A rule as it is stored. */
    @RegisterForReflection
    public record Rule(Map<String, String> claims, List<Long> roleIds) {}

    /** Reads a row of {@code api_issuer} as JSON. */
    public static IssuerFacts read(JsonNode row) {
        return new IssuerFacts(
                row.path("id").asLong(),
                row.path("trust_version").asLong(),
                row.path("name").asText(),
                new KeySource(
                        row.path("issuer").asText(),
                        row.path("jwks").textValue(),
                        row.path("jwks_uri").textValue(),
                        row.path("ca_certificate").textValue()),
                row.path("audience").asText(),
                row.path("rules")
                        .valueStream()
                        .map(rule -> new Rule(
                                Globals.stored(rule.path("claims").toString()),
                                rule.path("roleIds")
                                        .valueStream()
                                        .map(JsonNode::asLong)
                                        .toList()))
                        .toList(),
                row.path("user_claim").asText(),
                Globals.stored(row.path("globals").toString()),
                Duration.ofSeconds(row.path("token_lifetime_seconds").asLong()),
                row.path("single_use").asBoolean());
    }
}
