package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.PgBouncer;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** No default of the database, its locale included, changes a result. */
class DatabaseDefaultsIT {
    private static final String PASSWORD = "correct horse";
    private static final List<String> AWKWARD_DEFAULTS = List.of(
            "default_transaction_isolation = serializable",
            "default_transaction_deferrable = on",
            "default_transaction_read_only = on",
            "synchronous_commit = off",
            "timezone = 'Pacific/Chatham'",
            "datestyle = 'German, DMY'",
            "intervalstyle = sql_standard",
            "extra_float_digits = -10",
            "search_path = ''",
            "bytea_output = escape",
            "standard_conforming_strings = off",
            "array_nulls = off",
            "transform_null_equals = on",
            "session_replication_role = replica",
            "exit_on_error = on",
            "statement_timeout = 900",
            "lock_timeout = 1",
            "transaction_timeout = 900",
            "idle_in_transaction_session_timeout = 800",
            "idle_session_timeout = 800");

    private static final Postgres POSTGRES = Postgres.shared();
    /** With the C locale, and repeatable read by default. */
    private static Server server;

    @BeforeAll
    static void start() {
        String url = POSTGRES.newDatabase("template template0 locale_provider libc locale 'C'");
        setDefault(url, "default_transaction_isolation = 'repeatable read'");
        server = Server.builder().database(url).start();
    }

    @AfterAll
    static void stop() {
        server.kill();
    }

    @Test
    void aUserWhoIsDeactivatedDuringTheSignOnGetsNoToken() throws SQLException {
        TestApi api = server.admin().createApi();
        api.createUser("leaver", PASSWORD, "Read only");
        try (Connection connection = server.sql();
                Statement sql = connection.createStatement()) {
            // The lock of a deactivation, which leaves the user's row free for the sign-on until it is committed.
            sql.execute("begin isolation level read committed");
            sql.execute("select stop_sign_ons(api_id, name) from api_user where name = 'leaver'");
            CompletableFuture<Response> signOn =
                    CompletableFuture.supplyAsync(() -> new Protocol(server, api.rest()).signOn("leaver", PASSWORD));
            awaitWaiter(server.databaseUrl());
            sql.execute("update api_user set active = false where name = 'leaver'; commit");

            assertThat(signOn.join().statusCode()).isEqualTo(401);
        }
    }

    @Test
    void caseIsIgnoredUnderTheCLocale() {
        assertCaseIsIgnored(server);
    }

    @Test
    void aNamePrefixIsFoundThroughItsIndex() {
        TestApi api = server.admin().createApi();
        Postgres.execute(
                server.databaseUrl(),
                "insert into token (api_id, hash, name) select id, sha256(n::text::bytea), 'é' || n"
                        + " from api, generate_series(1, 5000) as n where name = '" + api.name() + "'; analyze token");

        await().atMost(Duration.ofSeconds(30)).until(() -> {
            assertThat(names(server, api, "like_uc(name:'É4321%')")).containsExactly("é4321");
            return Postgres.query(
                            server.databaseUrl(),
                            "select bool_or(idx_scan > 0) from pg_stat_user_indexes"
                                    + " where indexrelname = 'token_by_folded_name'")
                    .equals("t");
        });
    }

    @Test
    void awkwardDefaultsChangeNothingOnDirectConnections() throws Exception {
        String url = awkwardDatabase();
        assertWorksAsUsual(url, url);
    }

    @Test
    void awkwardDefaultsChangeNothingThroughPgBouncer() throws Exception {
        String url = awkwardDatabase();
        try (var bouncer = new PgBouncer(POSTGRES)) {
            assertWorksAsUsual(bouncer.url(url), url);
        }
    }

    @Test
    void aNewDefaultSearchPathDoesNotHideTheInstallation() {
        String token = server.admin().token();
        Postgres.execute(server.databaseUrl(), "create schema elsewhere");
        setDefault(server.databaseUrl(), "search_path = elsewhere");
        try (Server later = Server.builder().database(server.databaseUrl()).start()) {
            later.request()
                    .header("X-API-Key", token)
                    .get("/admin/v1/apis")
                    .then()
                    .statusCode(200);
        } finally {
            setDefault(server.databaseUrl(), "search_path to default");
        }
    }

    private static String awkwardDatabase() {
        String url = POSTGRES.newDatabase("template template0 locale_provider icu icu_locale 'tr'");
        AWKWARD_DEFAULTS.forEach(setting -> setDefault(url, setting));
        return url;
    }

    private static void assertWorksAsUsual(String url, String direct) throws Exception {
        String own = direct + "&options=-cdefault_transaction_read_only=off%20-csearch_path=public"
                + "%20-cdefault_transaction_isolation=read%5C%20committed%20-clock_timeout=0"
                + "%20-ctransaction_timeout=0%20-cidle_in_transaction_session_timeout=0%20-cidle_session_timeout=0";
        try (Server awkward = Server.builder().database(url).start()) {
            Postgres.execute(own, "alter table token add committed text default current_setting('synchronous_commit')");
            assertCaseIsIgnored(awkward);
            TestApi api = awkward.admin().createApi();
            api.createUser("ann", PASSWORD, "Read only");
            var client = new Protocol(awkward, api.rest());
            String token = api.signOn("ann", PASSWORD);
            client.whoami("Bearer " + token).then().statusCode(200);
            api.createToken(Map.of("name", "50%\\", "expiration", "2031-02-03T04:05:06Z"));
            assertThat(names(awkward, api, "like(name:'50\\\\%%')")).containsExactly("50%\\");
            assertThat(names(awkward, api, "equal(expiration:'2031-02-03T04:05:06Z')"))
                    .containsExactly("50%\\");

            try (Connection connection = DriverManager.getConnection(own);
                    Statement sql = connection.createStatement()) {
                sql.execute("begin; select from token for update");
                CompletableFuture<Response> disable = CompletableFuture.supplyAsync(() -> client.disable(token));
                awaitWaiter(own);
                // Longer than each of the time-outs.
                Thread.sleep(1200);
                sql.execute("commit");
                disable.join().then().statusCode(200);
            }
            client.whoami("Bearer " + token).then().statusCode(401);
            assertThat(Postgres.query(own, "select string_agg(distinct committed, ',') from token"))
                    .isEqualTo("on");

            awkward.admin().request().delete(api.adminPath()).then().statusCode(204);
            assertThat(Postgres.query(own, "select count(*) from api_user where name = 'ann'"))
                    .isEqualTo("0");
        }
    }

    private static void assertCaseIsIgnored(Server server) {
        TestApi api = server.admin().createApi();
        List.of("Émile", "zoe", "Straße", "Οδός").forEach(name -> api.createToken(Map.of("name", name)));

        assertThat(names(server, api, "equal_uc(name:'émile')")).containsExactly("Émile");
        assertThat(names(server, api, "like_uc(name:'éMI%')")).containsExactly("Émile");
        assertThat(names(server, api, "like_uc(name:'STRA_E')")).containsExactly("Straße");
        assertThat(names(server, api, "equal_uc(name:'ΟΔΌΣ')")).containsExactly("Οδός");
        assertThat(names(server, api, "notequal_uc(name:'émile')")).hasSize(3);
        assertThat(names(server, api, "greater_uc(name:'ZOE')")).containsExactlyInAnyOrder("Émile", "Οδός");
    }

    private static List<String> names(Server server, TestApi api, String filter) {
        return server.admin()
                .request()
                .urlEncodingEnabled(true)
                .queryParam("sysfilter", filter)
                .get(api.adminPath() + "/tokens")
                .then()
                .statusCode(200)
                .extract()
                .path("items.name");
    }

    private static void awaitWaiter(String url) {
        String waiters = "select count(*) > 0 from pg_stat_activity"
                + " where datname = current_database() and wait_event_type = 'Lock'";
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> Postgres.query(url, waiters).equals("t"));
    }

    private static void setDefault(String url, String setting) {
        POSTGRES.execute("alter database " + url.replaceFirst(".*/(\\w+)\\?.*", "$1") + " set " + setting);
    }
}
