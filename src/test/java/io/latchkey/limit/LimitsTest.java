package io.latchkey.limit;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.problem.Problem;
import io.latchkey.wire.Json;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class LimitsTest {
    private static final AppliedLimit.Holder ANN = new AppliedLimit.Holder(1, 7, "ann");

    @Test
    void aTokensLimitReplacesARolesAndARolesReplacesTheApisButASharedOneStays() {
        List<Limit> api =
                List.of(limit("a", 1, false), limit("b", 1, false), limit("c", 1, false), limit("d", 1, true));
        Map<Long, List<Limit>> roles = Map.of(
                3L,
                List.of(limit("b", 2, false), limit("c", 2, false), limit("d", 2, false)),
                4L,
                List.of(limit("c", 5, true)));

        assertThat(AppliedLimit.of(ANN, api, roles, List.of(limit("c", 3, false))))
                .extracting(applied -> applied.key() + " = " + applied.requests())
                .containsExactlyInAnyOrder(
                        "1 a day user ann = 1",
                        "1 b day user ann = 2",
                        "1 c day token 7 = 3",
                        "1 c day role 4 = 5",
                        "1 d day user ann = 2",
                        "1 d day api = 1");
    }

    @Test
    void amongRolesTheHighestRateWins() {
        Map<Long, List<Limit>> roles = Map.of(
                1L, List.of(new Limit("a", 1_000_000L, Period.LIFETIME, false)),
                2L, List.of(new Limit("a", 2L, Period.SECOND, false)),
                3L, List.of(new Limit("a", 100L, Period.MINUTE, false)));

        assertThat(AppliedLimit.of(ANN, List.of(), roles, List.of()))
                .extracting(AppliedLimit::per)
                .containsExactly(Period.SECOND);
    }

    @Test
    void aUserNamedLikeATokenHasACountOfItsOwn() {
        List<Limit> api = List.of(limit("a", 1, false));

        assertThat(AppliedLimit.of(new AppliedLimit.Holder(1, 8, "token 7"), api, Map.of(), List.of()))
                .doesNotContainAnyElementsOf(
                        AppliedLimit.of(new AppliedLimit.Holder(1, 7, null), api, Map.of(), List.of()));
    }

    @Property(seed = "1", tries = 500)
    void windowsFollowTheCalendar(@ForAll @LongRange(max = 8_000_000_000L) long second, @ForAll Period per) {
        Period.Window window = per.windowAt(second);

        assertThat(window.holds(second)).isTrue();
        if (per != Period.LIFETIME) {
            assertThat(per.windowAt(window.end() - 1)).isEqualTo(window);
            assertThat(per.windowAt(window.end()).start()).isEqualTo(window.end());
        }
        if (per == Period.MONTH) {
            assertThat(Instant.ofEpochSecond(window.start()).toString()).endsWith("-01T00:00:00Z");
        }
    }

    @Test
    void theHeadersDescribeEveryLimitAndTheRefusalTheOneThatResetsLast() {
        long second = Instant.parse("2026-12-31T00:00:00Z").getEpochSecond();
        Map<String, String> headers = new HashMap<>();

        new Allowance(
                        List.of(
                                left("burst", 20, Period.SECOND, 19, second),
                                left("monthly", 100_000, Period.MONTH, 99_120, second)),
                        second,
                        false)
                .addHeaders(headers::put);
        Problem monthly = new Allowance(
                        List.of(
                                left("burst", 20, Period.SECOND, 0, second),
                                left("monthly", 9, Period.MONTH, 0, second)),
                        second,
                        true)
                .refusal();
        Problem credits =
                new Allowance(List.of(left("credits", 5, Period.LIFETIME, 0, second)), second, true).refusal();

        assertThat(headers)
                .isEqualTo(Map.of(
                        "RateLimit-Policy", "\"burst\";q=20;w=1, \"monthly\";q=100000;w=2678400",
                        "RateLimit", "\"burst\";r=19;t=1, \"monthly\";r=99120;t=86400",
                        "X-RateLimit-Limit", "20",
                        "X-RateLimit-Remaining", "19",
                        "X-RateLimit-Reset", Long.toString(second + 1)));
        assertThat(monthly.errorMessage()).contains("monthly");
        assertThat(monthly.headers()).containsEntry("Retry-After", "86400");
        assertThat(credits.headers()).isEmpty();
    }

    @Test
    void aStoredLimitThatCannotBeReadAdmitsNobody() {
        assertThat(
                        Limit.stored(
                                Json.read(
                                        "[{\"name\": \"a\", \"requests\": 5, \"per\": \"week\"}, {\"name\": \"a\\\"\", \"requests\": 5, \"per\": \"day\"}, 7]")))
                .extracting(Limit::requests)
                .containsExactly(0L, 0L, 0L);
    }

    private static Allowance.Left left(String name, long requests, Period per, long remaining, long second) {
        return new Allowance.Left(new AppliedLimit(name, 1, 0, name, requests, per), per.windowAt(second), remaining);
    }

    private static Limit limit(String name, long requests, boolean shared) {
        return new Limit(name, requests, Period.DAY, shared);
    }
}
