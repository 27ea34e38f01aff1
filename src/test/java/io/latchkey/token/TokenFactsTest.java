package io.latchkey.token;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.api.ApiFacts;
import io.latchkey.spi.Secret;
import io.latchkey.testing.Facts;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TokenFactsTest {
    private static final Instant END = Instant.parse("2030-01-01T00:00:00Z");

    /** The feed announces neither a purge nor the reuse of a rotated value, so memory must let go by itself. */
    @Test
    void aValueIsReadAgainOnceItsGraceHasEndedOrAnHourAfterItsExpiry() {
        TokenFacts rotated = Facts.token(Map.of("replaced_at", END));
        TokenFacts expired = Facts.token(Map.of("expiration", END));
        long end = END.toEpochMilli();

        assertThat(List.of(
                        rotated.isOutdated(end - 1),
                        rotated.isOutdated(end),
                        expired.isOutdated(end + 3_599_999),
                        expired.isOutdated(end + 3_600_000)))
                .containsExactly(false, true, false, true);
        assertThat(List.of(rotated.expiration(), expired.expiration())).containsOnly(END);
    }

    @Test
    void onlyATokenThatSaysSoMayBeDisabledByItsHolder() {
        assertThat(Stream.of(true, false)
                        .map(stored ->
                                Facts.token(Map.of("self_disable", stored)).selfDisable()))
                .containsExactly(true, false);
    }

    @Test
    void aCallerIsKnownToTheBackEndAndToLimitsByItsUserOrElseItsToken() {
        ApiFacts api = Facts.api(Map.of("limits", "[{\"name\": \"a\", \"requests\": 1, \"per\": \"day\"}]"));

        assertThat(Stream.of("a b", "")
                        .map(user -> Facts.token(Map.of("user_identifier", user))
                                .callerOn(api, TokenKey.of(1, Secret.of("value")))))
                .extracting(caller -> String.join(
                        "|",
                        caller.name(),
                        caller.identity().user().toString(),
                        caller.identity().roles().toString(),
                        caller.identity().tokenId().toString(),
                        caller.limits().get(0).key()))
                .containsExactly("a b|a%20b|Reader|7|1 a day user a b", "token:7|token:7|Reader|7|1 a day token 7");
    }
}
