package io.latchkey.role;

import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Translates between the role ids that users and tokens store and the names that people use. */
@ApplicationScoped
@Transactional
public class RoleNames {
    /** The most that one user or token can hold. */
    public static final int MAX_ROLES = 1000;

    private final Sql sql;

    RoleNames(Sql sql) {
        this.sql = sql;
    }

    /** A name that is not a role of the API is a 400. */
    public List<Long> ids(long apiId, List<String> names) {
        if (names.isEmpty()) {
            return List.of();
        }
        String[] wanted = names.stream()
                .map(Text::normalize)
                .flatMap(name -> Stream.of(name, Text.trim(name)))
                .toArray(String[]::new);
        Map<String, Long> found = new HashMap<>();
        read("api_id = ? and name = any (?)", apiId, wanted).forEach((id, name) -> found.put(name, id));
        return Checks.each(
                "roles",
                names,
                (field, name) -> Optional.ofNullable(found.get(Text.normalize(name)))
                        .or(() -> Optional.ofNullable(found.get(Text.trim(Text.normalize(name)))))
                        .orElseThrow(() -> Problem.badInput(field, "there is no role " + name)
                                .exception()));
    }

    /** Reads, in one query, the names for all of these lists. A deleted role has no name and is left out. */
    public Function<List<Long>, List<String>> namesFor(Stream<List<Long>> lists) {
        long[] wanted = lists.flatMap(List::stream)
                .mapToLong(Long::longValue)
                .distinct()
                .toArray();
        Map<Long, String> names = wanted.length == 0 ? Map.of() : read("id = any (?)", wanted);
        return ids -> ids.stream().map(names::get).filter(Objects::nonNull).toList();
    }

    private Map<Long, String> read(String condition, Object... values) {
        return sql
                .list(
                        "select id, name from api_role where " + condition,
                        row -> Map.entry(row.getLong("id"), row.getString("name")),
                        values)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
