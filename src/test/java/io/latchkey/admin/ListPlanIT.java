package io.latchkey.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which index a list reads. How long that takes is measured by bench/token-lists.sh. */
class ListPlanIT {
    private final Calls admin = Calls.asAdministrator(Server.shared());

    /** Given the obvious query, PostgreSQL reads the primary key backwards, through all of the newer API's tokens. */
    @Test
    void anOlderApisFirstPageComesFromItsOwnIndex() throws SQLException {
        List<TestApi> apis =
                Stream.generate(Server.shared().admin()::createApi).limit(2).toList();
        try (Connection database = Server.shared().sql();
                Statement sql = database.createStatement()) {
            for (TestApi each : apis) {
                sql.execute("insert into token (api_id, hash) select id, sha256(n::text::bytea)"
                        + " from api, generate_series(1, 5000) as n where name = '" + each.name() + "'");
            }
            sql.execute("analyze token");
            long before = scansOfTheApiIndex(sql);

            // The counter lags by about a second, so a few scans by earlier tests may still arrive.
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .atMost(Duration.ofSeconds(30))
                    .until(() -> {
                        assertThat(admin.get(apis.get(0).adminPath() + "/tokens")
                                        .getList("items"))
                                .hasSize(10);
                        return scansOfTheApiIndex(sql) > before + 100;
                    });
        } finally {
            apis.forEach(each -> admin.delete(each.adminPath()));
        }
    }

    private static long scansOfTheApiIndex(Statement sql) throws SQLException {
        try (ResultSet row =
                sql.executeQuery("select idx_scan from pg_stat_user_indexes where indexrelname = 'token_newest'")) {
            row.next();
            return row.getLong(1);
        }
    }
}
