package io.latchkey.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.api.IssuerFacts;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

/** Reading a JWT, matching its claims, and when keys are fetched. */
class JwtPartsTest {
    private static final Instant NOW = Instant.ofEpochSecond(10_000);

    @Property(seed = "1", tries = 2000)
    void aStarIsAnyTextAndNothingElseIsSpecial(
            @ForAll @Chars({'a', 'b', '*', '.'}) @StringLength(max = 6) String pattern,
            @ForAll @Chars({'a', 'b', '*', '.'}) @StringLength(max = 6) String text) {
        assertThat(ClaimMatch.fits(pattern, text))
                .isEqualTo(text.matches(pattern.replace(".", "\\.").replace("*", ".*")));
    }

    @Property(seed = "2", tries = 500)
    void anyTextIsAJwtOrAnInvalidGrant(
            @ForAll @Chars({'{', '}', '[', ']', '"', ':', 'a', '1', '\0'}) @StringLength(max = 8) String payload,
            @ForAll String noise) {
        for (String text : List.of(noise, "e30." + encode(payload) + ".", "e30." + noise + ".")) {
            try {
                assertThat(Jwt.read(text).claims().isObject()).isTrue();
            } catch (ProblemException e) {
                assertThat(e.problem().errorCode()).isEqualTo(Problem.INVALID_GRANT);
            }
        }
    }

    @Example
    void clocksMayDifferByAMinute() {
        Map.of(
                        "`exp`: 9941",
                        true,
                        "`exp`: 9940",
                        false,
                        "`exp`: `20000`",
                        false,
                        "`nbf`: 1",
                        false,
                        "`exp`: 20000, `nbf`: 10060, `iat`: 10060",
                        true,
                        "`exp`: 20000, `nbf`: 10061",
                        false,
                        "`exp`: 20000, `iat`: 10061",
                        false)
                .forEach((times, valid) -> assertThat(
                                match(times, Map.of("sub", "a")).problems().isEmpty())
                        .as(times)
                        .isEqualTo(valid));
    }

    @Example
    void aRuleReachesIntoArraysAndObjectsButAStarNeedsAValue() {
        String claims =
                "`exp`: 20000, `groups`: [`x`, `ops`], `k8s.io`: {`ns`: `b/c`}, `id`: 7, `ok`: true, `none`: null";

        assertThat(match(claims, Map.of("groups", "o*", "/k8s.io/ns", "b/c", "id", "7", "ok", "true"))
                        .roleIds())
                .containsExactly(1L);
        for (String name : List.of("none", "missing", "k8s.io")) {
            assertThat(match(claims, Map.of("sub", "a", name, "*")).mismatches())
                    .containsExactly(List.of(name));
        }
    }

    @Example
    void aRuleThatTrustsEveryoneIsRefused() {
        String github = "https://token.actions.githubusercontent.com";
        for (Map<String, String> claims : List.<Map<String, String>>of(
                Map.of(),
                Map.of("sub", "*"),
                Map.of("sub", "**", "email", "*@*"),
                Map.of("aud", "latchkey", "/iss", "https://*"),
                Map.of("/aud/0", "a"))) {
            assertThatThrownBy(() -> RuleCheck.check("rules[0]", new IssuerRule(claims, List.of()), "https://a"))
                    .hasMessageContaining("trust everyone");
        }
        for (Map<String, String> claims :
                List.of(Map.of("sub", "repo:*"), Map.of("ref", "refs/heads/main"), Map.of("repository", "acme*/app"))) {
            assertThatThrownBy(() -> RuleCheck.check("rules[0]", new IssuerRule(claims, List.of()), github))
                    .hasMessageContaining("every repository");
        }
        RuleCheck.check("rules[0]", new IssuerRule(Map.of("sub", "repo:acme/*"), List.of()), github);
    }

    @Example
    void keysAreFetchedAgainAtMostOnceAMinuteAndOldOnesServeInAnOutage() {
        var seconds = new AtomicLong();
        List<CompletableFuture<PublicKeys>> fetches = new ArrayList<>();
        var cache = new KeyCache(
                () -> {
                    fetches.add(new CompletableFuture<>());
                    return fetches.get(fetches.size() - 1);
                },
                () -> TimeUnit.SECONDS.toNanos(seconds.get()));
        PublicKeys first = PublicKeys.read(Json.object());
        PublicKeys later = PublicKeys.read(Json.object());

        assertThat(cache.newest()).isSameAs(cache.newest());
        fetches.get(0).complete(first);
        CompletableFuture<PublicKeys> again = cache.newest();
        fetches.get(1).completeExceptionally(new IOException());
        seconds.set(59);
        assertThat(cache.newest()).isSameAs(again).isCompletedExceptionally();
        assertThat(cache.known()).isCompletedWithValue(first);

        seconds.set(301);
        CompletableFuture<PublicKeys> refreshed = cache.known();
        fetches.get(2).complete(later);
        assertThat(refreshed).isCompletedWithValue(later);
        seconds.set(602);
        CompletableFuture<PublicKeys> inOutage = cache.known();
        fetches.get(3).completeExceptionally(new IOException());
        assertThat(inOutage).isCompletedWithValue(later);
    }

    private static ClaimMatch match(String claims, Map<String, String> rule) {
        var issuer = new IssuerFacts(
                1,
                0,
                "idp",
                new IssuerFacts.KeySource("i", null, null, null),
                "x",
                List.of(new IssuerFacts.Rule(rule, List.of(1L))),
                "sub",
                Map.of(),
                Duration.ZERO,
                false);
        return ClaimMatch.of(
                Jwt.read("e30."
                        + encode(("{`iss`: `i`, `aud`: [`w`, `x`], `sub`: `a`, " + claims + "}").replace('`', '"'))
                        + "."),
                issuer,
                NOW);
    }

    private static String encode(String text) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
    }
}
