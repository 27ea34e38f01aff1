package io.latchkey.trust;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.IssuerFacts;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an issuer's settings make of a JWT's claims. It says nothing of the signature.
 *
 * @param problems why the JWT gets no token; they name claims and never quote their values
 * @param mismatches for each rule, the names of the claims that do not match
 */
public record ClaimMatch(
        List<String> problems,
        List<List<String>> mismatches,
        List<Long> roleIds,
        @Nullable String userIdentifier,
        Map<String, String> globals) {
    public static final Duration CLOCK_SKEW = Duration.ofSeconds(60);

    public static ClaimMatch of(Jwt jwt, IssuerFacts issuer, Instant now) {
        List<String> problems = new ArrayList<>();
        if (!jwt.isFrom(issuer)) {
            problems.add("its iss is not the issuer's");
        }
        if (!jwt.values("aud").contains(issuer.audience())) {
            problems.add("its aud does not hold the issuer's audience");
        }
        checkTimes(jwt, now, problems);
        if (issuer.singleUse() && jwt.claim("jti").asText().isEmpty()) {
            problems.add("it has no jti, which singleUse needs");
        }
        List<List<String>> mismatches =
                issuer.rules().stream().map(rule -> mismatches(jwt, rule)).toList();
        if (!mismatches.contains(List.<String>of())) {
            problems.add("no rule matches its claims");
        }
        List<Long> roleIds = IntStream.range(0, mismatches.size())
                .filter(i -> mismatches.get(i).isEmpty())
                .boxed()
                .flatMap(i -> issuer.rules().get(i).roleIds().stream())
                .distinct()
                .toList();
        return new ClaimMatch(
                problems, mismatches, roleIds, userOf(jwt, issuer, problems), globalsOf(jwt, issuer, problems));
    }

    /** Whether the text fits a pattern in which {@code *} is any text, or none. */
    static boolean fits(String pattern, String text) {
        String[] parts = pattern.split("\\*", -1);
        String last = parts[parts.length - 1];
        if (parts.length == 1 || !text.startsWith(parts[0])) {
            return pattern.equals(text);
        }
        int end = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            int found = text.indexOf(parts[i], end);
            if (found < 0) {
                return false;
            }
            end = found + parts[i].length();
        }
        return text.endsWith(last) && text.length() - last.length() >= end;
    }

    private static List<String> mismatches(Jwt jwt, IssuerFacts.Rule rule) {
        // Only direct SQL can store a rule without claims. It trusts nobody.
        return rule.claims().isEmpty()
                ? List.of("(none)")
                : rule.claims().entrySet().stream()
                        .filter(claim ->
                                jwt.values(claim.getKey()).stream().noneMatch(value -> fits(claim.getValue(), value)))
                        .map(Map.Entry::getKey)
                        .toList();
    }

    // RFC 7519 sections 4.1.4 to 4.1.6
    private static void checkTimes(Jwt jwt, Instant now, List<String> problems) {
        double seconds = now.toEpochMilli() / 1000.0;
        if (!jwt.claim("exp").isNumber()) {
            problems.add("it has no exp that is a number");
        } else if (seconds - CLOCK_SKEW.toSeconds() >= jwt.claim("exp").doubleValue()) {
            problems.add("it has expired");
        }
        for (String name : List.of("nbf", "iat")) {
            JsonNode time = jwt.claim(name);
            if (!time.isMissingNode() && !(time.isNumber() && time.doubleValue() <= seconds + CLOCK_SKEW.toSeconds())) {
                problems.add("its " + name + " is in the future, or is not a number");
            }
        }
    }

    private static @Nullable String userOf(Jwt jwt, IssuerFacts issuer, List<String> problems) {
        JsonNode claim = jwt.claim(issuer.userClaim());
        String identifier = issuer.name() + ":" + claim.asText();
        if (!(claim.isTextual() || claim.isIntegralNumber()) || claim.asText().isBlank()) {
            problems.add("it has no " + issuer.userClaim() + " to name the user");
        } else if (!Text.printable(identifier, Text.MAX_NAME).equals(identifier)) {
            problems.add("its " + issuer.userClaim()
                    + " does not make a user identifier of at most 256 characters on one line");
        } else {
            return identifier;
        }
        return null;
    }

    /** A missing claim gives no global. An array or object is passed on as JSON. */
    private static Map<String, String> globalsOf(Jwt jwt, IssuerFacts issuer, List<String> problems) {
        Map<String, String> globals = new TreeMap<>();
        issuer.globals().forEach((name, from) -> {
            JsonNode claim = jwt.claim(from);
            if (!claim.isMissingNode() && !claim.isNull()) {
                globals.put(name, claim.isContainerNode() ? claim.toString() : claim.asText());
            }
        });
        try {
            return Globals.check("globals", globals);
        } catch (ProblemException e) {
            problems.add("its claims do not make valid " + e.problem().errorMessage());
            return Map.of();
        }
    }
}
