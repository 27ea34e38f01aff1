package io.latchkey.usage;

import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Page;
import io.latchkey.wire.QueryString;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Ranks tokens or users by their requests.
 *
 * <p>Adding up every caller is slow, so it first tries Fagin's threshold algorithm. Only the leaders of each step are
 * added up. Any other caller has at most the sum of each step's last leader, so a ranking above that sum is exact.
 */
@ApplicationScoped
public class BusiestCallers {
    private static final int PAGE_SIZE = 10;
    private static final List<Integer> LEADERS_PER_STEP = List.of(50, 500);
    private static final Pattern POSITION = Pattern.compile("([0-9]{1,9})\\.([0-9]{1,11})\\.([0-9]{1,11})");

    private static final String SOURCES = """
            with asked as (select ?::bigint as api, ?::text as kind, ?::bigint as leaders),
            span as (
                select step, to_timestamp(since) as since, to_timestamp(until) as until
                from unnest(?::text[], ?::bigint[], ?::bigint[]) as given (step, since, until)),
            point as (
                select step, at from span, generate_series(since, until - interval '1 second', ('1 ' || step)::interval) as at),
            recent as not materialized (
                select %1$s as caller, allowed, limited, refused from usage_recent
                where api_id = ? and at >= ? and at < ? and %2$s),
            """;

    // "offset 0" keeps each look-up on its index. Sums of float8 are quicker than those of bigint, and exact up to
    // 2^53.
    private static final String LEADERS = """
            leader as (
                select point.*, top.* from asked, point, lateral (
                    select subject, allowed + limited + refused as total from usage_caller
                    where step = point.step and at = point.at and api_id = asked.api and kind = asked.kind
                    order by 2 desc limit asked.leaders) as top
                union all
                (select null, null, caller::text collate "C", sum((allowed + limited + refused)::float8)::bigint from recent
                    group by caller order by sum((allowed + limited + refused)::float8) desc
                    limit (select leaders from asked))),
            candidate as (select distinct subject from leader),
            bound as (
                select coalesce(sum(total), 0) as others from (
                    select min(total) as total from leader group by step, at having count(*) = (select leaders from asked)) as last),
            counted as (
                select candidate.subject, own.* from asked, span, candidate, lateral (
                    select allowed, limited, refused from usage_caller
                    where api_id = asked.api and kind = asked.kind and step = span.step and subject = candidate.subject
                        and at >= span.since and at < span.until offset 0) as own
                union all
                select subject, own.* from candidate, lateral (
                    select allowed, limited, refused from recent where caller = subject::%3$s offset 0) as own)
            """;

    private static final String EVERYONE = """
            bound as (select 0 as others),
            counted as (
                select own.* from asked, point, lateral (
                    select subject, allowed, limited, refused from usage_caller
                    where step = point.step and at = point.at and api_id = asked.api and kind = asked.kind offset 0) as own
                union all
                select caller::text collate "C", allowed, limited, refused from recent)
            """;

    private static final String RANKING = """
            select ranked.*, others, token.name, token.user_identifier from (
                select subject, sum(allowed::float8)::bigint as allowed, sum(limited::float8)::bigint as limited,
                    sum(refused::float8)::bigint as refused
                from counted group by subject
                order by sum(allowed::float8) + sum(limited::float8) + sum(refused::float8) desc, subject
                limit ? offset ?) as ranked
            cross join bound cross join asked
            left join lateral (
                select name, user_identifier from token
                where api_id = asked.api and id = case when asked.kind = 'token' then subject::bigint end limit 1) as token on true
            order by allowed + limited + refused desc, subject""";

    /** @param isCertain whether it is ahead of every caller that was not added up */
    private record Ranked(BusyCaller caller, boolean isCertain, boolean isComplete) {}

    private record Question(long apiId, Subject.Kind kind, Range range, long skipped, int size) {}

    private final Sql sql;
    private final Clock clock;

    BusiestCallers(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** With {@code unpaged}, a request that names no page size gets every caller. Bad parameters are a 400. */
    @Transactional
    public Page<BusyCaller> rank(long apiId, QueryString query, boolean unpaged) {
        Map<String, String> parameters = new HashMap<>(query.only("from", "to", "by", "pagesize", "after"));
        String by = parameters.getOrDefault("by", "token");
        Checks.require(by.matches("token|user"), "by", "must be token or user");
        int size = ListRequest.parse(
                        List.of(), null, parameters.get("pagesize"), null, unpaged ? Integer.MAX_VALUE : PAGE_SIZE)
                .size();
        long skipped = continueFrom(parameters);
        Range range = Range.parse(parameters, clock.instant());
        List<BusyCaller> found = answer(
                new Question(apiId, by.equals("user") ? Subject.Kind.USER : Subject.Kind.TOKEN, range, skipped, size));
        // The position holds the range, which would otherwise move with the clock.
        return found.size() <= size
                ? new Page<>(found, null)
                : new Page<>(
                        found.subList(0, size),
                        (skipped + size) + "." + range.from().getEpochSecond() + "."
                                + range.to().getEpochSecond());
    }

    private static long continueFrom(Map<String, String> parameters) {
        if (!parameters.containsKey("after")) {
            return 0;
        }
        Matcher position = POSITION.matcher(parameters.get("after"));
        Checks.require(position.matches(), "after", "is not a position in this list; follow `next` unchanged");
        parameters.put(
                "from", Instant.ofEpochSecond(Long.parseLong(position.group(2))).toString());
        parameters.put(
                "to", Instant.ofEpochSecond(Long.parseLong(position.group(3))).toString());
        return Long.parseLong(position.group(1));
    }

    /** The callers of the page, and one more if there is one. */
    private List<BusyCaller> answer(Question question) {
        // Compiling this query would take longer than running it.
        sql.execute("select set_config('jit', 'off', true), set_config('work_mem', '32MB', true)");
        for (int leaders : LEADERS_PER_STEP) {
            if (question.skipped + question.size < leaders) {
                List<Ranked> rows = run(LEADERS, question, leaders);
                if (!rows.isEmpty() && isExact(rows, question.size)) {
                    return rows.stream().map(Ranked::caller).toList();
                }
            }
        }
        return run(EVERYONE, question, 0).stream().map(Ranked::caller).toList();
    }

    private static boolean isExact(List<Ranked> rows, int size) {
        return rows.get(0).isComplete || (rows.size() > size && rows.get(size - 1).isCertain);
    }

    private List<Ranked> run(String method, Question question, int leaders) {
        Subject.Kind kind = question.kind;
        List<Range> spans = question.range.inFewestSteps(clock.instant());
        return sql.list(
                (SOURCES + method + RANKING).formatted(kind.column, kind.presence, kind.type),
                row -> read(row, kind),
                question.apiId,
                kind.label(),
                leaders,
                spans.stream().map(span -> span.step().label()).toArray(String[]::new),
                spans.stream().mapToLong(span -> span.from().getEpochSecond()).toArray(),
                spans.stream().mapToLong(span -> span.to().getEpochSecond()).toArray(),
                question.apiId,
                question.range.from(),
                question.range.to(),
                question.size + 1L,
                question.skipped);
    }

    private static Ranked read(ResultSet row, Subject.Kind kind) throws SQLException {
        Counts counts = Counts.read(row);
        boolean isToken = kind == Subject.Kind.TOKEN;
        var caller = new BusyCaller(
                isToken ? Long.valueOf(row.getString("subject")) : null,
                row.getString("name"),
                row.getString(isToken ? "user_identifier" : "subject"),
                counts.allowed(),
                counts.limited(),
                counts.refused());
        return new Ranked(caller, counts.sum() > row.getLong("others"), row.getLong("others") == 0);
    }
}
