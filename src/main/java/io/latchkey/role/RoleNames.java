package io.latchkey.role;

import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.item.TransactionMemo;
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

    private final TransactionMemo memo;

    private record IdsOf(long apiId, List<String> names) {}

    private record NamesOf(List<Long> ids) {}

    RoleNames(Sql sql, TransactionMemo memo) {
        this.sql = sql;
        this.memo = memo;
    }

    /** A name that is not a role of the API is a 400 at that place in the {@code list}, such as {@code roles[1]}. */
    public List<Long> ids(long apiId, String list, List<String> names) {
        return memo.get(new IdsOf(apiId, names), () -> findIds(apiId, list, names));
    }

    private List<Long> findIds(long apiId, String list, List<String> names) {
        if (names.isEmpty()) {
            return List.of();
        }
        String[] wanted = names.stream()
                .filter(Text::isStorable)
                .map(Text::normalize)
                .flatMap(name -> Stream.of(name, Text.trim(name)))
                .toArray(String[]::new);
        Map<String, Long> found = new HashMap<>();
        read("api_id = ? and name = any (?)", apiId, wanted).forEach((id, name) -> found.put(name, id));
        return Checks.each(
                list,
                names,
                (field, name) -> Optional.ofNullable(found.get(Text.normalize(name)))
                        .or(() -> Optional.ofNullable(found.get(Text.trim(Text.normalize(name)))))
                        .orElseThrow(() -> Problem.badInput(field, "there is no role " + name)
                                .exception()));
    }

    /** Reads, in one query, the names for all of these lists. A deleted role has no name and is left out. */
    public Function<List<Long>, List<String>> namesFor(Stream<List<Long>> lists) {
        List<Long> wanted = lists.flatMap(List::stream).distinct().toList();
        Map<Long, String> names = wanted.isEmpty()
                ? Map.of()
                : memo.get(
                        new NamesOf(wanted),
                        () -> read(
                                "id = any (?)",
                                wanted.stream().mapToLong(Long::longValue).toArray()));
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
