package io.latchkey.usage;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.limit.Limit;
import io.latchkey.limit.Limiter;
import io.latchkey.limit.Period;
import io.latchkey.query.Page;
import io.latchkey.token.Token;
import io.latchkey.token.TokenService;
import io.latchkey.wire.QueryString;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writing, filing and querying usage, in process and on the embedded database. */
@QuarkusTest
class UsageQueriesTest {
    private final ApiName name = new ApiName("usage", UUID.randomUUID().toString());
    private final String replica = UUID.randomUUID().toString();
    private final Instant hour = Instant.now().truncatedTo(ChronoUnit.HOURS);
    private long api;
    private long serial;

    private record Count(long token, int hoursAgo, long allowed, long retired) {}

    @Inject
    ApiService apis;

    @Inject
    TokenService tokens;

    @Inject
    UsageOverTime overTime;

    @Inject
    BusiestCallers busiest;

    @Inject
    AttentionFinder attention;

    @Inject
    UsageUpkeep upkeep;

    @Inject
    Limiter limiter;

    @Inject
    Sql sql;

    @BeforeEach
    void createApi() {
        apis.create(Api.named(name), Actor.SYSTEM);
        api = apis.idOf(name);
    }

    @Test
    void aRepeatedWriteCountsOnceAndFilingChangesNoAnswer() {
        List<Count> counts =
                List.of(new Count(0, 30, 5, 0), new Count(7, 30, 5, 0), new Count(8, 30, 2, 0), new Count(7, 0, 1, 0));
        write(counts);
        serial--;
        write(counts);
        Supplier<List<Long>> totals = () -> Stream.of("", "&token=7", "&user=user1", "&user=user0&step=day")
                .map(more -> overTime.ofApi(api, QueryString.of("from=" + hour.minus(Duration.ofDays(3)) + more))
                        .total()
                        .allowed())
                .toList();

        assertThat(totals.get()).containsExactly(5L, 6L, 6L, 2L);
        upkeep.run();
        assertThat(sql.list("select count(*) from usage_caller where api_id = ?", row -> row.getInt(1), api)
                        .get(0))
                .isGreaterThanOrEqualTo(8);
        assertThat(totals.get()).containsExactly(5L, 6L, 6L, 2L);
    }

    @Test
    void eachStepIsKeptForItsOwnTime() {
        write(IntStream.of(1, 3, 15, 403)
                .boxed()
                .flatMap(days -> Stream.of(new Count(0, days * 24, 1, 0), new Count(7, days * 24, 1, 0)))
                .toList());
        upkeep.run();

        assertThat(sql.list(
                        "select step || count(*) from usage_api where api_id = ? group by step order by 1",
                        row -> row.getString(1),
                        api))
                .containsExactly("day3", "hour2", "minute1");
        assertThat(sql.list(
                        "select step || count(*) from usage_caller where api_id = ? and kind = 'token' group by step order by 1",
                        row -> row.getString(1),
                        api))
                .containsExactly("day3", "hour2");
    }

    /** With a skew the shortcut works. Without, it must notice that it does not. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theRankingIsThatOfAddingUpEverything(boolean skewed) {
        var random = new Random(1);
        List<Count> counts = new ArrayList<>();
        for (long token = 1; token <= 600; token++) {
            for (int hoursAgo : List.of(0, 5, 30, 60, 100)) {
                // Token 600 leads in no step, and yet in the sum.
                counts.add(new Count(
                        token,
                        hoursAgo,
                        skewed ? 1 + random.nextInt(100_000) / token : token == 600 ? 880 : 1 + random.nextInt(1000),
                        0));
            }
        }
        write(counts);
        upkeep.run();

        for (int hoursAgo : List.of(0, 40, 120)) {
            List<Long> expected = counts.stream()
                    .filter(count -> count.hoursAgo <= hoursAgo)
                    .collect(Collectors.groupingBy(Count::token, Collectors.summingLong(Count::allowed)))
                    .values()
                    .stream()
                    .sorted(Comparator.reverseOrder())
                    .toList();
            String query = "from=" + hour.minus(Duration.ofHours(hoursAgo));
            Page<BusyCaller> first = busiest.rank(api, QueryString.of(query + "&pagesize=30"), false);
            Page<BusyCaller> second = busiest.rank(api, QueryString.of("pagesize=30&after=" + first.after()), false);

            assertThat(Stream.concat(first.items().stream(), second.items().stream())
                            .map(BusyCaller::allowed))
                    .containsExactlyElementsOf(expected.subList(0, 60));
            assertThat(busiest.rank(api, QueryString.of(query), true).items())
                    .extracting(BusyCaller::allowed)
                    .containsExactlyElementsOf(expected);
            assertThat(busiest.rank(api, QueryString.of(query + "&by=user"), false).items().stream()
                            .mapToLong(BusyCaller::allowed)
                            .sum())
                    .isEqualTo(expected.stream().mapToLong(Long::longValue).sum());
        }
    }

    @Test
    void attentionListsOnlyWhatNeedsIt() {
        token(Token.DEFAULTS.with("name", "fine").with("expiration", hour.plus(Duration.ofDays(60))));
        token(Token.DEFAULTS.with("name", "expiring").with("expiration", hour.plus(Duration.ofDays(2))));
        long old = token(Token.DEFAULTS.with("name", "old").with("active", false));
        long idle = token(Token.DEFAULTS.with("name", "idle"));
        long prepaid = token(Token.DEFAULTS
                .with("name", "prepaid")
                .with("limits", List.of(new Limit("credits", 5L, Period.LIFETIME, false))));
        sql.execute("update token set created_at = now() - interval '91 days' where id in (?, ?)", idle, old);
        write(List.of(new Count(old, 50, 0, 3), new Count(old, 0, 0, 1), new Count(idle, 0, 0, 9)));
        upkeep.run();
        IntStream.range(0, 4)
                .forEach(i -> limiter.take(tokens.limitsOf(name, prepaid)).join());

        Attention found = attention.find(api);

        assertThat(found.expiring()).extracting(Attention.TokenNote::name).containsExactly("expiring");
        assertThat(found.unused()).extracting(Attention.TokenNote::name).containsExactly("idle");
        assertThat(found.retired())
                .extracting(note -> note.name() + note.tries())
                .containsExactly("old4");
        assertThat(found.nearQuota())
                .containsExactly(new Attention.QuotaNote(prepaid, "prepaid", null, "credits", "lifetime", 5, 4));
        tokens.update(name, prepaid, stored -> stored.item().with("limits", List.of()), Actor.SYSTEM);
        assertThat(attention.find(api).nearQuota()).isEmpty();
    }

    private long token(Token token) {
        return tokens.create(name, token, Actor.SYSTEM).item().id();
    }

    private void write(List<Count> counts) {
        long[] retired = counts.stream().mapToLong(Count::retired).toArray();
        sql.executeAndCommit(
                "select add_usage(?::uuid, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                replica,
                ++serial,
                counts.stream().mapToLong(count -> api).toArray(),
                counts.stream().mapToLong(Count::token).toArray(),
                counts.stream()
                        .mapToLong(count -> hour.getEpochSecond() - 3600L * count.hoursAgo)
                        .toArray(),
                counts.stream().map(count -> "user" + count.token % 2).toArray(String[]::new),
                counts.stream().mapToLong(Count::allowed).toArray(),
                new long[counts.size()],
                retired,
                retired);
    }
}
