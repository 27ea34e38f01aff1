package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

/** The long form of {@link ReplicasIT}, outside CI: {@code ./mvnw verify -Dit.test=RevocationSoak}. */
class RevocationSoak {
    private static final int DISABLES = Integer.getInteger("disables", 10_000);
    private static final int WORKERS = 32;

    private final AtomicInteger started = new AtomicInteger();
    private final LongAdder disabled = new LongAdder();
    private final LongAdder checks = new LongAdder();
    private final LongAdder checksAfterReply = new LongAdder();
    private final LongAdder late = new LongAdder();

    @Test
    void noTokenIsAcceptedAfterItsDisableReturns() {
        try (Server a = Server.builder().start();
                Server b = Server.builder().database(a.databaseUrl()).start()) {
            TestApi api = a.admin().createApi();
            Protocol.inParallel(WORKERS, worker -> {
                while (started.incrementAndGet() <= DISABLES) {
                    disableUnderLoad(a, b, api);
                }
                return worker;
            });
        }
        System.out.printf(
                "%s disables, %s checks, %s of them after the reply, %s accepted late%n",
                disabled, checks, checksAfterReply, late);
        assertThat(disabled.sum()).isEqualTo(DISABLES);
        assertThat(late.sum()).isZero();
    }

    private void disableUnderLoad(Server a, Server b, TestApi api) {
        String token = api.createToken(Map.of("roles", List.of("Read only"))).value();
        long start = System.nanoTime();
        try (Probe probe = new Probe(b, api, "Bearer " + token)) {
            probe.awaitSince(start, 200);
            new Protocol(a, api.rest()).disable(token).then().statusCode(200);
            long replied = System.nanoTime();
            List<Integer> after = new ArrayList<>(List.of(probe.sendNow().join()));
            probe.awaitSince(replied, 401);
            after.addAll(probe.since(replied));
            disabled.increment();
            checks.add(probe.since(start).size() + 1L);
            checksAfterReply.add(after.size());
            late.add(Collections.frequency(after, 200));
        }
    }
}
