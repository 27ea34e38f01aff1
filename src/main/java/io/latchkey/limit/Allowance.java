package io.latchkey.limit;

import io.latchkey.problem.Problem;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a caller has left of each limit at one moment, and whether a request was refused for it. */
public final class Allowance {
    /** Whatever a back end sends under these names would contradict ours. */
    public static final List<String> SINGLE_HEADERS =
            List.of("X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset");

    record Left(AppliedLimit limit, Period.Window window, long remaining) {
        boolean resets() {
            return window.end() != Period.NEVER;
        }
    }

    private final List<Left> limits;
    private final long second;
    private final boolean exceeded;

    Allowance(List<Left> limits, long second, boolean exceeded) {
        this.limits = limits;
        this.second = second;
        this.exceeded = exceeded;
    }

    public List<LimitStatus> statuses() {
        return limits.stream()
                .map(left -> new LimitStatus(
                        left.limit.name(),
                        left.limit.requests(),
                        left.limit.per(),
                        left.remaining,
                        left.resets() ? Instant.ofEpochSecond(left.window.end()) : null))
                .toList();
    }

    /** The 429, without the headers of {@link #addHeaders}; null if the request was not refused. */
    public @Nullable Problem refusal() {
        if (!exceeded) {
            return null;
        }
        Left tightest = tightest();
        AppliedLimit limit = tightest.limit;
        String message = "The limit " + limit.name() + " of " + limit.requests() + " requests";
        return tightest.resets()
                ? Problem.overLimit(message + " per " + limit.per().label() + " is used up")
                        .withHeader("Retry-After", Long.toString(tightest.window.end() - second))
                : Problem.overLimit(message + " is used up, and does not reset");
    }

    /** The first two headers are those of draft-ietf-httpapi-ratelimit-headers. A name needs no escapes. */
    public void addHeaders(BiConsumer<String, String> header) {
        StringBuilder policy = new StringBuilder(32 * limits.size());
        StringBuilder state = new StringBuilder(32 * limits.size());
        for (Left left : limits) {
            String start = policy.isEmpty() ? "\"" : ", \"";
            policy.append(start).append(left.limit.name()).append("\";q=").append(left.limit.requests());
            // Some clients read the parameters by position, so r stays before t.
            state.append(start).append(left.limit.name()).append("\";r=").append(left.remaining);
            if (left.resets()) {
                policy.append(";w=").append(left.window.end() - left.window.start());
                state.append(";t=").append(left.window.end() - second);
            }
        }
        header.accept("RateLimit-Policy", policy.toString());
        header.accept("RateLimit", state.toString());
        Left tightest = tightest();
        header.accept(SINGLE_HEADERS.get(0), Long.toString(tightest.limit.requests()));
        header.accept(SINGLE_HEADERS.get(1), Long.toString(tightest.remaining));
        if (tightest.resets()) {
            header.accept(SINGLE_HEADERS.get(2), Long.toString(tightest.window.end()));
        }
    }

    /** The limit with the least left. Of several, it is the one that resets last, which the caller has to wait for. */
    private Left tightest() {
        Left tightest = limits.get(0);
        for (Left left : limits) {
            if (left.remaining < tightest.remaining
                    || (left.remaining == tightest.remaining && left.window.end() > tightest.window.end())) {
                tightest = left;
            }
        }
        return tightest;
    }
}
