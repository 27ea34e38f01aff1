package io.latchkey.definition;

import io.latchkey.database.Sql;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.stream.Stream;

/** What was revoked by hand, which no definition may undo. Triggers keep the record; see the migration V13. */
@Singleton
class Revocations {
    private final Sql sql;

    Revocations(Sql sql) {
        this.sql = sql;
    }

    /** From here on, the transaction's changes are a definition's. */
    void beginDefinition() {
        sql.execute("select set_config('latchkey.definition', 'on', true)");
    }

    /** Those of the keys that were deleted or replaced. Ask after finding that they do not exist, or a race could hide one. */
    Set<String> among(long apiId, String kind, Stream<String> keys) {
        return Set.copyOf(sql.list(
                "select key from unnest(?::text[]) as wanted (key), lateral (select from revoked where api_id = ? and kind = ? and key = left(wanted.key, 600) collate \"C\" limit 1) as found",
                row -> row.getString(1),
                keys.filter(Text::isStorable).toArray(String[]::new),
                apiId,
                kind));
    }

    boolean isShortenedByHand(long tokenId) {
        return sql.first("select from token where id = ? and shortened_by_hand", row -> true, tokenId)
                .isPresent();
    }

    /** For the one row of {@code api}, {@code api_user} or {@code token} that the condition picks. */
    boolean isDisabledByHand(String table, String condition, Object... values) {
        return sql.first(
                        "select from " + table + " where not active and not disabled_by_definition and " + condition,
                        row -> true,
                        values)
                .isPresent();
    }
}
