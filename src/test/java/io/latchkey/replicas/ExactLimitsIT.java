package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.PgBouncer;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** The promises of docs/limits.md, on three packaged replicas. The second reaches the database through PgBouncer, and the third through a link that can stall. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("alone")
class ExactLimitsIT {
    private static final int CLIENTS = 12;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Postgres postgres = Postgres.start();
    private final PgBouncer bouncer = new PgBouncer(postgres);
    private final Relay link;
    private final List<Server> replicas;
    private final TestApi api;

    ExactLimitsIT() throws IOException {
        link = new Relay(postgres.port());
        String direct = postgres.url();
        replicas = Stream.of(
                        direct,
                        bouncer.url(direct),
                        direct.replace(":" + postgres.port() + "/", ":" + link.port() + "/"))
                .map(url -> Server.builder()
                        .env("LATCHKEY_DEMO", "false")
                        .database(url)
                        .launch())
                .toList();
        replicas.forEach(Server::awaitReady);
        api = replicas.get(0).admin().createApi();
    }

    @AfterAll
    void stop() throws IOException {
        replicas.forEach(Server::kill);
        link.close();
        bouncer.close();
        postgres.close();
    }

    @Test
    @Order(1)
    void aLimitOfFiveAdmitsFiveWithTheReplicasInTurn() {
        String token = limited(5);

        assertThat(IntStream.range(0, 9).mapToObj(i -> check(replicas.get(i % 3), token)))
                .containsExactly(200, 200, 200, 200, 200, 429, 429, 429, 429);
    }

    @Test
    @Order(2)
    void aLimitOfTenThousandAdmitsExactlyThatAndRefusesNoneBefore() {
        String token = limited(10_000);
        var next = new AtomicInteger();
        Map<Integer, Integer> statuses = new ConcurrentHashMap<>();

        Protocol.inParallel(CLIENTS, each -> {
            for (int i = next.getAndIncrement(); i < 10_000; i = next.getAndIncrement()) {
                // The third replica falls silent with its share in hand.
                statuses.merge(checkUntilAnswered(replicas.get(i % (i < 9000 ? 3 : 2)), token), 1, Integer::sum);
            }
            return each;
        });

        assertThat(statuses).isEqualTo(Map.of(200, 10_000));
        assertThat(replicas).allMatch(replica -> check(replica, token) == 429);
        double exchanges = replicas.get(0).metric("latchkey_limit_exchanges_total");
        assertThat(IntStream.range(0, 500).map(i -> check(replicas.get(0), token)))
                .containsOnly(429);
        assertThat(replicas.get(0).metric("latchkey_limit_exchanges_total") - exchanges)
                .isLessThan(50);
    }

    @Test
    @Order(3)
    void aPauseAStalledLinkAndADatabaseRestartLoseNothing() {
        String pid = Long.toString(replicas.get(1).pid());

        int admitted = admittedDespite(
                6000,
                replicas,
                List.of(
                        () -> during(
                                () -> Programs.run("kill", "-STOP", pid), () -> Programs.run("kill", "-CONT", pid)),
                        () -> during(link::stall, link::resume),
                        postgres::restart));

        assertThat(admitted).isEqualTo(6000);
    }

    @Test
    @Order(4)
    void aCleanStopLosesNothing() {
        String token = limited(3000);
        assertThat(IntStream.range(0, 1000).map(i -> checkUntilAnswered(replicas.get(1), token)))
                .containsOnly(200);

        replicas.get(1).stop();

        assertThat(drain(replicas.get(0), token)).isEqualTo(2000);
    }

    @Test
    @Order(5)
    void aKillLosesAtMostOnePercentAndTheRequestsUnderWay() {
        int admitted = admittedDespite(4000, List.of(replicas.get(0), replicas.get(2)), List.of(replicas.get(2)::kill));

        assertThat(admitted).isBetween(4000 - 40 - CLIENTS, 4000);
    }

    /** Spends a limit in parallel, with the faults spread over that time, and then whatever replicas give back late. */
    private int admittedDespite(int requests, List<Server> targets, List<Runnable> faults) {
        String token = limited(requests);
        var admitted = new AtomicInteger();
        long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        Protocol.inParallel(CLIENTS + 1, each -> {
            if (each == CLIENTS) {
                for (int i = 0; i < faults.size(); i++) {
                    int after = requests * (i + 1) / (faults.size() + 2);
                    Awaitility.await()
                            .atMost(Duration.ofMinutes(1))
                            .pollInterval(Duration.ofMillis(5))
                            .until(() -> admitted.get() >= after);
                    faults.get(i).run();
                }
                return each;
            }
            for (int i = each, status = 0; status != 429 && System.nanoTime() < deadline; i++) {
                status = check(targets.get(i % targets.size()), token);
                assertThat(status).isIn(200, 429, 503, -1);
                admitted.addAndGet(status == 200 ? 1 : 0);
                LockSupport.parkNanos(status == 200 ? 0 : 5_000_000);
            }
            return each;
        });
        // A replica that was cut off returns its share once it is back, and a refusal is remembered for a second.
        targets.stream().filter(Server::isAlive).forEach(Server::awaitReady);
        sleep(2000);
        return admitted.get() + drain(targets.get(0), token);
    }

    private int drain(Server replica, String token) {
        return (int) IntStream.range(0, 20_000)
                .takeWhile(i -> checkUntilAnswered(replica, token) == 200)
                .count();
    }

    private static void during(Runnable begin, Runnable end) {
        begin.run();
        sleep(2500);
        end.run();
    }

    private static void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private String limited(int requests) {
        var limit = Map.of("name", "credits", "requests", requests, "per", "lifetime");
        return api.createToken(Map.of("roles", List.of("Read only"), "limits", List.of(limit)))
                .value();
    }

    /** On a busy machine a replica can fall behind the change feed, and a 503 takes nothing from a limit. */
    private int checkUntilAnswered(Server replica, String token) {
        int status = check(replica, token);
        for (int tries = 0; status == 503 && tries < 100; tries++) {
            sleep(100);
            status = check(replica, token);
        }
        return status;
    }

    /** Returns -1 if there is no reply. It is a POST, which the client never repeats by itself. */
    private int check(Server replica, String token) {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(replica.url() + "/auth/test/" + api.name() + "/forward"))
                .POST(HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofSeconds(30))
                .headers("X-Forwarded-Method", "GET", "X-Forwarded-Uri", "/orders", "X-API-Key", token)
                .build();
        try {
            return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
        } catch (IOException | InterruptedException e) {
            return -1;
        }
    }
}
