package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Postgres;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Locks, old transactions and errors in a database that is up. */
class TroubledDatabaseIT {
    private static final int POOL = 3;
    private static Server server;

    private TestApi api;
    private Protocol client;

    /** The small pool and the short time-out make a leak of connections show within seconds. */
    @BeforeAll
    static void start() {
        server = Server.builder()
                .database(Postgres.shared().newDatabase() + "&socketTimeout=3")
                .env("QUARKUS_DATASOURCE_JDBC_MAX_SIZE", String.valueOf(POOL))
                .env("LATCHKEY_PURGE_INTERVAL", "1s")
                .start();
    }

    @BeforeEach
    void createApi() {
        api = server.awaitReady().admin().createApi();
        client = new Protocol(server, api.rest());
    }

    @AfterAll
    static void stop() {
        server.kill();
    }

    @ParameterizedTest
    @CsvSource({"change_feed, cannot confirm that it is current", "token, statement timeout"})
    void aLockedTableTakesNoMoreConnectionsAndIsLogged(String table, String cause) throws Exception {
        List<IntSupplier> requests = List.of(
                () -> client.whoami("Bearer not-in-memory").statusCode(),
                () -> server.admin().request().get(api.adminPath() + "/tokens").statusCode());
        try (Connection connection = server.sql();
                Statement sql = connection.createStatement()) {
            sql.execute("begin; lock table " + table);
            Thread.sleep(Freshness.LEASE.toMillis());
            long end = System.nanoTime() + Duration.ofSeconds(7).toNanos();
            Protocol.inParallel(2 * POOL, i -> {
                while (System.nanoTime() - end < 0) {
                    assertThat(requests.get(i % 2).getAsInt()).isEqualTo(503);
                }
                return i;
            });

            String connections = query("select count(*) from pg_stat_activity"
                    + " where datname = current_database() and application_name = 'latchkey'");
            assertThat(Integer.parseInt(connections)).isLessThanOrEqualTo(POOL + 3);
        }
        assertThat(server.log()).contains(cause);
        await().until(() -> requests.get(1).getAsInt() == 200);
    }

    @Test
    void anOldTransactionInAnotherDatabaseLeavesTheCacheAlone() throws Exception {
        String token = "Bearer " + api.createToken(Map.of()).value();
        try (Connection other = DriverManager.getConnection(Postgres.shared().url());
                Statement sql = other.createStatement()) {
            sql.execute("begin; select pg_current_xact_id()");
            client.whoami(token).then().statusCode(200);
            double misses = tokenMisses();
            execute("insert into change_feed (kind) values ('old')");
            Thread.sleep(Freshness.LEASE.toMillis());

            execute("update change_feed set at = at - interval '1 hour' where kind = 'old'");
            await().until(() ->
                    query("select count(*) from change_feed where kind = 'old'").equals("0"));
            Thread.sleep(Freshness.LEASE.toMillis());

            client.whoami(token).then().statusCode(200);
            assertThat(tokenMisses()).isEqualTo(misses);
        }
    }

    @Test
    void theEmptyMarkerThatCrashRecoveryLeavesEmptiesTheCacheOnce() throws Exception {
        String token = "Bearer " + api.createToken(Map.of()).value();
        client.whoami(token).then().statusCode(200);
        double misses = tokenMisses();
        assertThat(query("select relpersistence from pg_class where oid = 'crash_marker'::regclass"))
                .isEqualTo("u");

        execute("truncate crash_marker");
        await().until(() -> query("select count(*) from crash_marker").equals("1"));
        for (int i = 0; i < 2; i++) {
            Thread.sleep(Freshness.LEASE.toMillis());
            client.whoami(token).then().statusCode(200);
        }

        assertThat(tokenMisses()).isEqualTo(misses + 1);
    }

    @Test
    void theCauseOfFailedSignOnsIsLoggedButNotForEachOne() {
        api.createUser("ann", "correct horse");
        execute("""
                create function fail() returns trigger language plpgsql as $$
                begin raise 'No space left on device' using errcode = 'disk_full'; end $$;
                create trigger fail before insert on token execute function fail()""");
        long began = System.nanoTime();
        try {
            for (int i = 0; i < 8; i++) {
                client.signOn("ann", "correct horse").then().statusCode(503);
            }
        } finally {
            execute("drop function fail cascade");
        }

        long allowed = 1 + Duration.ofNanos(System.nanoTime() - began).toSeconds() / 10;
        assertThat(server.log().lines().filter(line -> line.contains("No space left on device")))
                .hasSizeBetween(1, (int) allowed);
    }

    private static double tokenMisses() {
        return server.metric("latchkey_cache_requests_total", "cache", "token", "result", "miss");
    }

    private static void execute(String sql) {
        Postgres.execute(server.databaseUrl(), sql);
    }

    private static String query(String sql) {
        return Postgres.query(server.databaseUrl(), sql);
    }
}
