package io.latchkey.limit;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.problem.Problem;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * So many requests in each window, as it is set on an API, a role or a token.
 *
 * @param shared whether all callers of the API or role have one count together
 */
@RegisterForReflection
public record Limit(String name, Long requests, Period per, Boolean shared) {
    /** The most that one API, role or token can have. */
    public static final int MAX_LIMITS = 20;

    private static final long MAX_REQUESTS = 1_000_000_000_000L;
    private static final Pattern NAME = Pattern.compile("\\w{1,64}");

    /** Stands for whatever direct SQL left that is not a limit, so that a mistake there lets nobody through. */
    private static final Limit UNREADABLE = new Limit("unreadable", 0L, Period.LIFETIME, false);

    public Limit {
        shared = Boolean.TRUE.equals(shared);
    }

    /** Returns the limits of an API or role, or throws a 400 that names the field. */
    public static List<Limit> check(List<Limit> limits) {
        Set<String> names = new HashSet<>();
        for (int i = 0; i < limits.size(); i++) {
            Limit limit = limits.get(i);
            String field = "limits[" + i + "].";
            require(
                    limit.name != null && NAME.matcher(limit.name).matches(),
                    field + "name",
                    "must be 1 to 64 letters, digits and _");
            require(names.add(limit.name), field + "name", "is the name of an earlier limit");
            require(
                    limit.requests != null && limit.requests >= 0 && limit.requests <= MAX_REQUESTS,
                    field + "requests",
                    "must be a whole number from 0 to " + MAX_REQUESTS);
            require(limit.per != null, field + "per", "must be second, minute, hour, day, month or lifetime");
        }
        return limits;
    }

    /** As {@link #check}, for a token. */
    public static List<Limit> checkOwn(List<Limit> limits) {
        for (int i = 0; i < limits.size(); i++) {
            require(!limits.get(i).shared, "limits[" + i + "].shared", "is for the limits of an API or a role");
        }
        return check(limits);
    }

    /** Reads a stored column. */
    public static List<Limit> stored(JsonNode column) {
        return column.isEmpty()
                ? List.of()
                : column.valueStream().map(Limit::storedOne).toList();
    }

    /** Whether this allows more requests than the other over a long time. */
    boolean isMoreGenerousThan(Limit other) {
        int byRate = Double.compare(
                (double) requests / per.usualSeconds(), (double) other.requests / other.per.usualSeconds());
        return byRate != 0 ? byRate > 0 : requests > other.requests;
    }

    private static Limit storedOne(JsonNode limit) {
        String name = limit.path("name").asText();
        long requests = limit.path("requests").asLong(-1);
        return Stream.of(Period.values())
                .filter(per -> per.label().equals(limit.path("per").asText()))
                .filter(per -> NAME.matcher(name).matches() && requests >= 0 && requests <= MAX_REQUESTS)
                .map(per -> new Limit(name, requests, per, limit.path("shared").asBoolean()))
                .findAny()
                .orElse(UNREADABLE);
    }

    private static void require(boolean holds, String field, String otherwise) {
        if (!holds) {
            throw Problem.badInput(field, otherwise).exception();
        }
    }
}
