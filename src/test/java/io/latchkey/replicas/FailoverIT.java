package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.database.Freshness;
import io.latchkey.testing.PgBouncer;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import io.latchkey.testing.TestApi;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A replica, a primary and a streaming standby. Tokens are disabled by SQL, on whichever server is the primary. */
@Tag("alone")
class FailoverIT {
    private static final String DISABLE = "update token set active = false where name = 'probe'";
    private static final String CONNECTIONS = "from pg_stat_activity where application_name = 'latchkey'";

    private Postgres primary;
    private Postgres standby;
    private Server replica;
    private TestApi api;
    private String token;

    @BeforeEach
    void startDatabases() {
        primary = Postgres.start();
        standby = primary.startStandby(Ports.free());
    }

    @AfterEach
    void stop() {
        if (replica != null) {
            replica.kill();
        }
        standby.close();
        primary.close();
    }

    @Test
    void aUrlThatAsksForTheStandbyGetsThePrimary() {
        String url = Postgres.urlOf(primary, List.of(standby.port(), primary.port()));
        primary.execute("alter role latchkey set default_transaction_read_only = on");
        start(Server.builder().database(url + "&targetServerType=secondary&loadBalanceHosts=true"));

        assertThat(status()).isEqualTo(200);
        assertThat(standby.query("select count(*) " + CONNECTIONS)).isEqualTo("0");
    }

    @Test
    void nothingIsLoadedFromALaggingStandbyThatABalancerChose() throws Exception {
        try (var balancer = new Relay(primary.port())) {
            start(Server.builder().database(Postgres.urlOf(primary, List.of(balancer.port()))));
            awaitTokenOnStandby();
            standby.execute("select pg_wal_replay_pause()");
            eventually(() ->
                    standby.query("select pg_get_wal_replay_pause_state()").equals("paused"));
            primary.execute(DISABLE);
            Thread.sleep(Freshness.LEASE.toMillis());

            balancer.moveTo(standby.port());
            terminateConnections("pid <> " + feedPid());

            assertThat(status()).isEqualTo(503);
            balancer.moveTo(primary.port());
            eventually(() -> status() == 401);
        }
    }

    @Test
    void aPoolerThatMovesOpenConnectionsToAStandbyCausesAnOutage() {
        try (var bouncer = new PgBouncer(primary)) {
            start(Server.builder().database(bouncer.url(primary.url())));
            assertThat(status()).isEqualTo(200);

            bouncer.moveTo(standby);
            eventually(() -> status() == 503);
            eventually(() -> replica.log().contains("The database is a standby"));

            bouncer.moveTo(primary);
            eventually(() -> status() == 200);
        }
    }

    @Test
    void theLoadersAndThePoolFollowTheFeedToTheNewPrimary() throws Exception {
        try (var balancer = new Relay(primary.port())) {
            start(Server.builder().database(Postgres.urlOf(primary, List.of(balancer.port()))));
            assertThat(status()).isEqualTo(200);
            awaitTokenOnStandby();
            standby.promote();
            standby.execute(DISABLE);

            balancer.moveTo(standby.port());
            terminateConnections("pid = " + feedPid());
            eventually(() -> replica.log().contains("The database answers again"));
            replica.awaitReady();

            assertThat(status()).isEqualTo(401);
            api.createToken(Map.of("name", "later"));
            assertThat(standby.query("select count(*) from token where name = 'later'"))
                    .isEqualTo("1");
        }
    }

    @Test
    void withConfirmationAReplicaOnTheOldPrimaryStopsAnswering() throws Exception {
        primary.setSynchronous(true);
        // Neither default may weaken the proof: one skips the wait, the other hides that it was cancelled.
        primary.execute("alter role latchkey set synchronous_commit = local");
        primary.execute("alter role latchkey set client_min_messages = error");
        try (var link = new Relay(primary.port())) {
            start(Server.builder()
                    .database(Postgres.urlOf(primary, List.of(link.port())))
                    .env("LATCHKEY_CONFIRM_PRIMARY", "true"));
            eventually(() -> status() == 200);
            awaitTokenOnStandby();
            standby.promote();
            standby.execute(DISABLE);
            Thread.sleep(Freshness.LEASE.toMillis());

            assertUnavailableFor(3, () -> {});
            assertThat(replica.probe("/q/health/ready")).isEqualTo(503);
            assertThat(replica.log()).contains("no synchronous standby acknowledged");
            assertUnavailableFor(
                    2,
                    () -> primary.execute(
                            "select pg_cancel_backend(pid) " + CONNECTIONS + " and wait_event = 'SyncRep'"));

            // With the link down no cancel request arrives, so one waiting commit is left behind.
            eventually(() -> waitingProofs() == 1);
            link.moveTo(Ports.free());
            link.dropConnections();
            Thread.sleep(1500);
            link.moveTo(primary.port());
            assertUnavailableFor(2, () -> {});

            primary.setSynchronous(false);
            assertUnavailableFor(2, () -> {});
            eventually(() -> replica.log().contains("has no synchronous standby"));

            try (Postgres next = standby.startStandby(Ports.free())) {
                standby.setSynchronous(true);
                link.moveTo(standby.port());
                eventually(() -> status() == 401);
                assertThat(next.query("select pg_is_in_recovery()")).isEqualTo("t");
            }
        }
    }

    private void start(ServerBuilder builder) {
        replica = builder.env("LATCHKEY_DEMO", "false").start();
        api = replica.admin().createApi();
        token = api.createToken(Map.of("name", "probe", "roles", List.of("Read only")))
                .value();
    }

    private int status() {
        return Probe.status(replica, api, "Bearer " + token);
    }

    private void assertUnavailableFor(int seconds, Runnable meanwhile) {
        long end = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
        while (System.nanoTime() - end < 0) {
            meanwhile.run();
            assertThat(status()).isEqualTo(503);
            assertThat(waitingProofs()).isLessThanOrEqualTo(1);
        }
    }

    /** A proof writes to no table. A commit that does, such as that of a token's last use, may wait beside it. */
    private int waitingProofs() {
        return Integer.parseInt(primary.query("select count(*) " + CONNECTIONS + """
                 and wait_event = 'SyncRep' and pid in (
                    select pid from pg_locks group by pid
                    having bool_or(locktype = 'transactionid') and not bool_or(mode = 'RowExclusiveLock'))
                """));
    }

    private void awaitTokenOnStandby() {
        String written = primary.query("select pg_current_wal_flush_lsn()");
        eventually(() -> standby.query("select pg_last_wal_replay_lsn() >= '" + written + "'")
                .equals("t"));
    }

    /** In an idle replica only the feed's connection is in use. */
    private String feedPid() {
        String recent = CONNECTIONS + " and query_start > now() - interval '400 ms'";
        return await().until(
                        () -> primary.query("select case when count(*) = 1 then min(pid) else 0 end " + recent),
                        pid -> !pid.equals("0"));
    }

    private void terminateConnections(String condition) {
        primary.execute("select pg_terminate_backend(pid, 5000) " + CONNECTIONS + " and " + condition);
    }

    private static void eventually(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(30)).until(condition);
    }
}
