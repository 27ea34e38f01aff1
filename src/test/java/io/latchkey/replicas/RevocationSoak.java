package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.replicas.FaultyCluster.Fault;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.TestApi;
import java.io.IOException;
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
import java.util.stream.IntStream;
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

    /** The tokens that one request disables: one by its holder, or more by an administrator, as all of one user's. */
    private static final int BATCH = Integer.getInteger("batch", 1);

    private static final int WORKERS = Math.max(48, 256 / BATCH);
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final AtomicInteger started = new AtomicInteger();
    private final LongAdder disabled = new LongAdder();
    private final LongAdder checksAfterReply = new LongAdder();
    private final LongAdder late = new LongAdder();
    private final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
    private final CountDownLatch finished = new CountDownLatch(1);
    private TestApi api;
    private String adminToken;

    @Test
    void noTokenIsAcceptedAfterItsDisableReturns() throws IOException {
        try (var cluster = new FaultyCluster()) {
            api = cluster.writer().admin().createApi();
            adminToken = cluster.writer().admin().token();
            int writerPort = cluster.writer().port();
            int readerPort = cluster.reader().port();
            cluster.primary().execute("""
                    insert into token (api_id, hash, role_ids, user_identifier)
                    select api.id, sha256(('soak-' || n)::bytea), array[api_role.id], 'user-' || n / %d
                    from api join api_role on api_id = api.id, generate_series(0, %d - 1) as n
                    where api.name = '%s' and api_role.name = 'Read only';
                    analyze token""".formatted(BATCH, DISABLES, api.name()));

            long began = System.nanoTime();
            CompletableFuture<Void> injector = CompletableFuture.runAsync(() -> injectFaults(cluster));
            try {
                Protocol.inParallel(WORKERS, worker -> work(writerPort, readerPort));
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
                    System.out.printf("%s after %s disables, %s accepted late%n", fault, disabled, late);
                    cluster.inject(fault, random);
                    faults.merge(fault, 1, Integer::sum);
                }
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private boolean work(int writerPort, int readerPort) {
        try (var writer = new KeptConnection(writerPort);
                var reader = new KeptConnection(readerPort)) {
            for (int first = started.getAndAdd(BATCH); first < DISABLES; first = started.getAndAdd(BATCH)) {
                disableAndCheck(first, writer, reader);
            }
            return true;
        } catch (RuntimeException | AssertionError e) {
            started.set(DISABLES);
            throw e;
        }
    }

    private void disableAndCheck(int first, KeptConnection writer, KeptConnection reader) {
        List<String> checks = IntStream.range(first, Math.min(first + BATCH, DISABLES))
                .mapToObj(this::check)
                .toList();
        // Most tokens are in the reader's memory when they are disabled. The rest are being loaded just then.
        boolean racing = first / BATCH % 4 == 0;
        for (String check : racing ? checks.subList(1, checks.size()) : checks) {
            assertThat(verdict(reader, check, () -> {})).as("before").isEqualTo(200);
        }
        if (racing) {
            reader.send(checks.get(0));
        }
        assertThat(verdict(writer, disable(first), () -> {})).as("the disable").isEqualTo(200);
        disabled.add(checks.size());
        if (racing) {
            reader.status();
        }
        for (String check : checks) {
            int after = verdict(reader, check, checksAfterReply::increment);
            assertThat(after).as("after").isIn(200, 401);
            if (after == 200) {
                late.increment();
            }
        }
    }

    private String check(int number) {
        return "GET /auth/" + api.account() + "/" + api.name() + "/forward HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                + "X-Forwarded-Method: GET\r\nX-Forwarded-Uri: /orders\r\n"
                + "Authorization: Bearer soak-" + number + "\r\n\r\n";
    }

    private String disable(int first) {
        return BATCH == 1
                ? post(api.rest() + "/@authentication", "", "{\"apikey\":\"soak-" + first + "\",\"disable\":true}")
                : post(
                        "/admin/v1" + api.adminPath() + "/tokens/disable",
                        "Authorization: Bearer " + adminToken + "\r\n",
                        "{\"userIdentifier\":\"user-" + first / BATCH + "\"}");
    }

    private static String post(String path, String headers, String json) {
        return "POST " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n" + headers
                + "Content-Length: " + json.length() + "\r\n\r\n" + json;
    }

    /** Repeats the request while the replica is away or unavailable. */
    private static int verdict(KeptConnection replica, String request, Runnable onAnswer) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        for (long pause = 50; System.nanoTime() - end < 0; pause = Math.min(2 * pause, 800)) {
            replica.send(request);
            int status = replica.status();
            if (status != KeptConnection.NO_ANSWER) {
                onAnswer.run();
                if (status != 503) {
                    return status;
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
        }
        throw new AssertionError("No verdict within " + PATIENCE);
    }
}
