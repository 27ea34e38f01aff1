package io.latchkey.item;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.api.ApiCache;
import io.latchkey.database.Sql;
import io.latchkey.token.TokenCache;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A column that a cache loads, and whose change the feed does not announce, would stay stale on every replica. */
@QuarkusTest
class FeedColumnsTest {
    /** PostgreSQL records which columns a view reads. A trigger without a list of columns fires for all of them. */
    private static final String READ_COLUMNS = """
            select attrelid::regclass || '.' || attname, exists (
                select from pg_trigger where tgrelid = attrelid and tgname in ('feed', 'feed_token_user') and tgtype & 16 <> 0
                    and (tgattr = '' or attnum = any (tgattr)))
            from pg_rewrite join pg_depend on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
                join pg_attribute on attrelid = refobjid and attnum = refobjsubid
            where ev_class = 'loaded'::regclass and attrelid <> ev_class""";

    @Inject
    Sql sql;

    @Test
    void theFeedAnnouncesEveryColumnThatChecksRead() throws ReflectiveOperationException {
        assertThat(announced(queryOf(TokenCache.class)))
                .containsKey("token.active")
                .doesNotContainValue(false);
        assertThat(announced(queryOf(ApiCache.class)))
                .containsKeys("api.active", "api_role.api_id")
                .doesNotContainValue(false);
    }

    @Test
    void aColumnThatTheFeedIgnoresWouldBeFound() {
        assertThat(announced("select description from token")).isEqualTo(Map.of("token.description", false));
    }

    private static String queryOf(Class<?> cache) throws ReflectiveOperationException {
        Field query = cache.getDeclaredField("LOAD");
        query.setAccessible(true);
        return (String) query.get(null);
    }

    /** For each column that the query reads, whether an update of it reaches the feed. */
    private Map<String, Boolean> announced(String query) {
        return QuarkusTransaction.requiringNew().call(() -> {
            sql.execute("create temporary view loaded as select from (" + query.replace("?", "null") + ") as query");
            var columns = sql.list(READ_COLUMNS, row -> Map.entry(row.getString(1), row.getBoolean(2)));
            sql.execute("drop view loaded");
            return columns.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        });
    }
}
