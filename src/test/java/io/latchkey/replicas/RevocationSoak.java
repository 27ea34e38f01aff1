package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.replicas.FaultyCluster.Fault;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/**
 * Disables tokens on one replica and checks them on another, while faults are injected. It runs outside CI; see
 * docs/revocation.md. The seed fixes the faults' order, victims and lengths, but not which requests they meet.
 */
class RevocationSoak {
    private static final int DISABLES = Integer.getInteger("disables", 10_000);
    private static final long SEED = Long.getLong("seed", 1);
    /** The mean time between the end of one fault and the next. */
    private static final int CALM_SECONDS = Integer.getInteger("calm", 12);

    private static final int WORKERS = 256;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int NO_ANSWER = -1;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .executor(Runnable::run)
            .build();
    private final AtomicInteger started = new AtomicInteger();
    private final LongAdder disabled = new LongAdder();
    private final LongAdder checksAfterReply = new LongAdder();
    private final LongAdder late = new LongAdder();
    private final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
    private final CountDownLatch finished = new CountDownLatch(1);
    private URI disableAt;
    private URI checkAt;

    @Test
    void noTokenIsAcceptedAfterItsDisableReturns() throws IOException {
        try (var cluster = new FaultyCluster()) {
            TestApi api = cluster.writer().admin().createApi();
            disableAt = URI.create(cluster.writer().url() + api.rest() + "/@authentication");
            checkAt = URI.create(cluster.reader().url() + "/auth/" + api.account() + "/" + api.name() + "/forward");
            cluster.primary().execute("""
                    insert into token (api_id, hash, role_ids)
                    select api.id, sha256(('soak-' || n)::bytea), array[api_role.id]
                    from api join api_role on api_id = api.id, generate_series(1, %d) as n
                    where api.name = '%s' and api_role.name = 'Read only';
                    analyze token""".formatted(DISABLES, api.name()));

            long began = System.nanoTime();
            CompletableFuture<Void> injector = CompletableFuture.runAsync(() -> injectFaults(cluster));
            try {
                Protocol.inParallel(WORKERS, this::work);
            } finally {
                long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
                started.set(DISABLES);
                finished.countDown();
                injector.join();
                System.out.printf(
                        "Seed %d: %s disables in %d s, %s checks after the reply, %s accepted late; faults %s%n",
                        SEED, disabled, seconds, checksAfterReply, late, faults);
            }
        }
        assertThat(disabled.sum()).isEqualTo(DISABLES);
        assertThat(late.sum()).isZero();
    }

    /** Each round has every kind once, in random order, so that a short run meets them all. */
    private void injectFaults(FaultyCluster cluster) {
        var random = new Random(SEED);
        List<Fault> round = new ArrayList<>(List.of(Fault.values()));
        try {
            while (true) {
                Collections.shuffle(round, random);
                for (Fault fault : round) {
                    if (finished.await(random.nextInt(2000 * CALM_SECONDS), TimeUnit.MILLISECONDS)) {
                        return;
                    }
                    System.out.printf("%s after %s disables%n", fault, disabled);
                    cluster.inject(fault, random);
                    faults.merge(fault, 1, Integer::sum);
                }
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private int work(int worker) {
        for (int number = started.incrementAndGet(); number <= DISABLES; number = started.incrementAndGet()) {
            String token = "soak-" + number;
            HttpRequest check = HttpRequest.newBuilder(checkAt)
                    .timeout(PATIENCE)
                    .header("Authorization", "Bearer " + token)
                    .header("X-Forwarded-Method", "GET")
                    .header("X-Forwarded-Uri", "/orders")
                    .build();
            // Most tokens are in the reader's memory when they are disabled. The rest are being loaded just then.
            if (number % 4 == 0) {
                var unused = client.sendAsync(check, HttpResponse.BodyHandlers.discarding());
            } else {
                assertThat(verdict(check, () -> {})).as(token + " before").isEqualTo(200);
            }
            HttpRequest disable = HttpRequest.newBuilder(disableAt)
                    .timeout(PATIENCE)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString("{\"apikey\":\"" + token + "\",\"disable\":true}"))
                    .build();
            assertThat(verdict(disable, () -> {})).as("disabling " + token).isEqualTo(200);
            disabled.increment();
            int after = verdict(check, checksAfterReply::increment);
            assertThat(after).as(token + " after").isIn(200, 401);
            if (after == 200) {
                late.increment();
            }
        }
        return worker;
    }

    /** Repeats the request while the replica is away or unavailable. */
    private int verdict(HttpRequest request, Runnable onAnswer) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        for (long pause = 50; System.nanoTime() - end < 0; pause = Math.min(2 * pause, 800)) {
            int status = send(request);
            if (status != NO_ANSWER) {
                onAnswer.run();
                if (status != 503) {
                    return status;
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
        }
        throw new AssertionError("No verdict from " + request.uri() + " within " + PATIENCE);
    }

    private int send(HttpRequest request) {
        try {
            return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
        } catch (IOException | InterruptedException e) {
            return NO_ANSWER;
        }
    }
}
