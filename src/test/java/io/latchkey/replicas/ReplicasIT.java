package io.latchkey.replicas;

import static io.latchkey.testing.Protocol.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.database.Freshness;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real processes on one PostgreSQL. A writes, B reads directly, and C reads through a relay. */
@Tag("alone")
class ReplicasIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static Postgres postgres;
    private static Relay relay;
    private static Server a;
    private static Server b;
    private static Server c;

    @BeforeAll
    static void startTogetherOnAnEmptyDatabase() throws IOException {
        postgres = Postgres.start();
        relay = new Relay(postgres.port());
        a = Server.builder().database(postgres).launch();
        b = Server.builder().database(postgres).launch();
        c = Server.builder().database(throughRelay()).launch();
        Stream.of(a, b, c).forEach(Server::awaitReady);
        assertThat(a.log() + b.log() + c.log()).doesNotContain("ERROR");
    }

    @BeforeEach
    void mend() {
        relay.resume();
        Stream.of(a, b, c).forEach(Server::awaitReady);
    }

    @AfterAll
    static void stop() throws IOException {
        Stream.of(a, b, c).forEach(Server::kill);
        relay.close();
        postgres.close();
    }

    @Test
    void directly() {
        try (var trial = new RevocationTrial(a, b)) {
            trial.makeChanges();
            trial.assertNoLateAcceptance();
        }
    }

    @Test
    void withTheReadersLinkStalled() {
        try (var trial = new RevocationTrial(a, c)) {
            relay.stall();
            trial.makeChanges();
            trial.awaitUnavailable();
            await().atMost(PATIENCE).until(() -> c.probe("/q/health/ready") == 503);
            assertThat(c.probe("/q/health/live")).isEqualTo(200);
            assertThat(c.metric("latchkey_feed_age_seconds")).isGreaterThan(0.25);
            relay.resume();
            trial.assertNoLateAcceptance();
        }
    }

    @Test
    void withTheReaderPaused() {
        try (var trial = new RevocationTrial(a, b)) {
            whilePaused(b, trial::makeChanges);
            trial.assertNoLateAcceptance();
        }
    }

    @Test
    void acrossADatabaseRestart() {
        try (var trial = new RevocationTrial(a, b)) {
            postgres.stop();
            await().atMost(PATIENCE).until(() -> a.probe("/q/health/ready") == 503);
            assertProblem(a.admin().request().get("/apis"), 5031, "unavailable");
            assertProblem(new Protocol(a, "/rest/default/demo/v1").signOn("demo", "Password"), 5031, "unavailable");
            postgres.resume();
            a.awaitReady();
            // The pool refills one connection at a time, which can outlast the patience of the last of 20 requests.
            trial.makeChanges(3);
            trial.assertNoLateAcceptance();
        }
    }

    @Test
    void aNewTokenWorksAtOnceEvenIfItWasJustRefused() {
        TestApi api = a.admin().createApi();
        for (int i = 0; i < 20; i++) {
            assertThat(Probe.status(b, api, "Bearer chosen" + i)).isEqualTo(401);
            api.createToken(Map.of("apikey", "chosen" + i, "roles", List.of("Read only")));
            assertThat(Probe.status(b, api, "Bearer chosen" + i)).isEqualTo(200);
        }
    }

    @Test
    void aRepeatedCheckReadsNoTable() throws SQLException {
        Cached token = new Cached(b);
        token.api.createUser("ann", "correct horse", "Read only");
        String basic = Protocol.basic("ann", "correct horse");
        assertThat(Probe.status(b, token.api, basic)).isEqualTo(200);
        double hits = b.metric("latchkey_cache_requests_total", "cache", "token", "result", "hit");

        try (Connection locker = a.sql();
                Statement sql = locker.createStatement()) {
            locker.setAutoCommit(false);
            sql.execute("lock table token, api, api_role, api_user, sign_on_failure");
            assertThat(List.of(token.status(), Probe.status(b, token.api, basic)))
                    .containsOnly(200);
            assertThat(Probe.status(b, token.api, "Bearer not-in-memory")).isEqualTo(503);
        }
        assertThat(b.metric("latchkey_cache_requests_total", "cache", "token", "result", "hit") - hits)
                .isGreaterThanOrEqualTo(2);
    }

    @Test
    void directSqlThatCommitsOutOfOrderIsSeenWithinTheLease() throws Exception {
        Cached early = new Cached(b);
        Cached late = new Cached(b);
        try (Connection slow = a.sql();
                Statement sql = slow.createStatement()) {
            slow.setAutoCommit(false);
            sql.execute(early.disableSql());
            execute(late.disableSql());
            Thread.sleep(Freshness.LEASE.toMillis());
            assertThat(List.of(early.status(), late.status())).containsExactly(200, 401);
            slow.commit();
        }
        Thread.sleep(Freshness.LEASE.toMillis());
        assertThat(early.status()).isEqualTo(401);
    }

    @Test
    void aBulkChangeIsSeenWithinTheLease() throws Exception {
        Cached token = new Cached(b);
        execute(
                "insert into token (api_id, hash, name) select 1, sha256(n::text::bytea), 'bulk' from generate_series(1, 20000) as n");
        execute("delete from token where name = 'bulk'; " + token.disableSql());
        Thread.sleep(Freshness.LEASE.toMillis());

        assertThat(token.status()).isEqualTo(401);
    }

    @Test
    void aReplicaThatSleptPastThePruningForgetsEverything() {
        Cached token = new Cached(b);
        try (Server pruner = Server.builder()
                .database(postgres)
                .env("LATCHKEY_PURGE_INTERVAL", "1s")
                .start()) {
            whilePaused(b, () -> {
                execute(token.disableSql() + "; update change_feed set at = at - interval '1 hour'");
                await().atMost(PATIENCE)
                        .until(() -> execute("update change_feed set kind = kind where kind = 'token'") == 0);
            });
            assertThat(pruner.log()).doesNotContain("ERROR");
        }
        assertThat(token.status()).isEqualTo(401);
    }

    @Test
    void aRestoredDatabaseEmptiesTheCache() {
        Cached token = new Cached(b);
        // As after a restore: the data differs, and the feed is a new table that says nothing of it.
        whilePaused(b, () -> execute(token.disableSql() + "; truncate change_feed"));

        await().atMost(PATIENCE).until(() -> token.status() == 401);
    }

    @Test
    void theThrottleIsShared() {
        TestApi api = a.admin().createApi();
        api.createUser("ann", "correct horse");
        Function<Server, Protocol> guesser = server -> new Protocol(server, api.rest(), "192.0.2.1");
        guesser.apply(c).whoami(Protocol.basic("ann", "correct horse")).then().statusCode(200);

        IntStream.range(0, 10)
                .forEach(i -> guesser.apply(i % 2 == 0 ? a : b)
                        .signOn("ann", "guess")
                        .then()
                        .statusCode(401));

        assertProblem(guesser.apply(c).whoami(Protocol.basic("ann", "correct horse")), 4291, "Too many");
    }

    @Test
    void theOutageGraceKeepsOnlyCachedTokensWorking() {
        try (Server lenient = Server.builder()
                .database(throughRelay())
                .env("LATCHKEY_OUTAGE_GRACE", "5m")
                .start()) {
            Cached token = new Cached(lenient);
            relay.stall();
            execute(token.disableSql());
            await().atMost(PATIENCE).until(() -> lenient.metric("latchkey_feed_age_seconds") > 2);

            assertThat(token.status()).isEqualTo(200);
            assertThat(lenient.probe("/q/health/ready")).isEqualTo(200);
            assertThat(Probe.status(lenient, token.api, "Bearer not-in-memory")).isEqualTo(503);
            relay.resume();
            await().atMost(PATIENCE).until(() -> token.status() == 401);
        }
    }

    /** A token that the replica has in memory. */
    private static final class Cached {
        final TestApi api = a.admin().createApi();
        final TestApi.Token token = api.createToken(Map.of("roles", List.of("Read only")));
        final Server replica;

        Cached(Server replica) {
            this.replica = replica;
            // Creating the API announces its roles, which would evict it again.
            a.admin()
                    .request()
                    .body(Map.of("title", "settled"))
                    .patch(api.adminPath())
                    .then()
                    .statusCode(200);
            assertThat(status()).isEqualTo(200);
        }

        int status() {
            return Probe.status(replica, api, "Bearer " + token.value());
        }

        String disableSql() {
            return "update token set active = false where id = " + token.id();
        }
    }

    private static String throughRelay() {
        return postgres.url().replace(":" + postgres.port() + "/", ":" + relay.port() + "/");
    }

    private static int execute(String statement) {
        try (Connection connection = a.sql();
                Statement sql = connection.createStatement()) {
            sql.execute(statement);
            return sql.getUpdateCount();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void whilePaused(Server replica, Runnable work) {
        Programs.run("sh", "-c", "kill -STOP " + replica.pid()).successfulOutput();
        try {
            work.run();
        } finally {
            Programs.run("sh", "-c", "kill -CONT " + replica.pid()).successfulOutput();
        }
    }
}
