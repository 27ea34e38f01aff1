package io.latchkey.limit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of docs/limits.md, for the real {@link Shares} of 100 replicas on a fake clock. */
class SimulationTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aLimitAdmitsExactlyItsRequestsAndRefusesNoneBefore(long seed) {
        var world = new Simulation(seed, 100);
        world.loss = 0.05;
        AppliedLimit limit = limit("a", 10_000, Period.HOUR);
        var sent = new AtomicInteger();

        // Most requests go to ten replicas, which then fall silent with their shares in hand.
        world.run(
                1000,
                () -> repeat(10, () -> {
                    int count = sent.incrementAndGet();
                    (count < 7000
                                    ? world.replicas.get(world.random.nextInt(10))
                                    : world.replicas.get(10 + world.random.nextInt(90)))
                            .request(limit);
                }));
        world.rest(3000);
        assertThat(List.of(world.admitted(limit, world.now()), world.refused, world.unavailable))
                .containsExactly(10_000L, 0L, 0L);

        world.run(500, () -> repeat(10, () -> world.any().request(limit)));
        world.rest(100);
        assertThat(List.of(world.admitted(limit, world.now()), world.refused)).containsExactly(10_000L, 5000L);
    }

    @Test
    void aLimitOfFiveAdmitsFiveWithTheReplicasInTurnAndNobodyWaits() {
        var world = new Simulation(1, 100);
        AppliedLimit[] limits = {limit("a", 5, Period.SECOND), limit("b", 1000, Period.MONTH)};
        for (Simulation.Replica replica : world.replicas.subList(0, 30)) {
            replica.request(limits);
            world.rest(20);
        }

        assertThat(List.of(world.admitted(limits[0], world.now()), world.refused))
                .containsExactly(5L, 25L);
        assertThat(world.longestWait).isLessThan(20);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aRequestThatOneLimitRefusesTakesNothingFromAnother(long seed) {
        var world = new Simulation(seed, 100);
        AppliedLimit burst = limit("a", 200, Period.SECOND);
        AppliedLimit credits = limit("b", 900, Period.LIFETIME);
        long start = world.now();

        world.run(6000, () -> world.any().request(burst, credits));

        assertThat(LongStream.range(0, 6).map(second -> world.admitted(burst, start + 1000 * second)))
                .containsExactly(200L, 200L, 200L, 200L, 100L, 0L);
        assertThat(world.unavailable).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aDeathLosesAtMostOnePercentAndAPauseOrACleanStopNothing(long seed) {
        var world = new Simulation(seed, 100);
        world.loss = 0.05;
        AppliedLimit limit = limit("a", 20_000, Period.DAY);
        long mayLose = 0;
        for (int round = 0; round < 10; round++) {
            world.run(
                    200,
                    () -> repeat(
                            8,
                            () -> world.replicas.get(world.random.nextInt(12)).request(limit)));
            int victim = world.random.nextInt(12);
            if (round % 3 == 0) {
                world.kill(victim);
                mayLose += 200;
            } else if (round % 3 == 1) {
                world.replicas.get(victim).pausedUntil = world.now() + 4000;
            } else {
                world.replicas.get(victim).stop();
                world.replicas.add(world.replicas.set(victim, world.new Replica()));
            }
        }
        world.run(
                6000,
                () -> repeat(
                        3, () -> world.replicas.get(world.random.nextInt(100)).request(limit)));

        assertThat(world.admitted(limit, world.now())).isBetween(20_000 - mayLose, 20_000L);
    }

    @Test
    void aDeathWithManyRequestsWaitingLosesOnePercentToo() {
        var world = new Simulation(1, 2);
        AppliedLimit limit = limit("a", 300, Period.LIFETIME);
        repeat(300, () -> world.replicas.get(0).request(limit));
        while (world.statements == 0) {
            world.rest(1);
        }
        world.kill(0);

        repeat(300, () -> world.replicas.get(1).request(limit));
        world.rest(3000);

        assertThat(world.admitted(limit, world.now())).isEqualTo(297);
    }

    @Test
    void aCleanStopLosesNothing() {
        var world = new Simulation(1, 2);
        AppliedLimit limit = limit("a", 10_000, Period.DAY);
        world.run(500, () -> repeat(4, () -> world.replicas.get(0).request(limit)));
        world.replicas.get(0).stop();
        world.rest(20);
        world.kill(0);

        world.run(3000, () -> repeat(4, () -> world.replicas.get(1).request(limit)));

        assertThat(world.admitted(limit, world.now())).isEqualTo(10_000);
    }

    @Test
    void aLoweredLimitKeepsWhatWasUsedAndSpendsNoOldShare() {
        var world = new Simulation(1, 3);
        AppliedLimit before = limit("a", 100_000, Period.DAY);
        AppliedLimit after = limit("a", 3010, Period.DAY);
        world.run(1000, () -> repeat(3, () -> world.any().request(before)));
        world.rest(10);

        world.run(2000, () -> world.any().request(after));

        assertThat(world.admitted(after, world.now())).isEqualTo(3010);
        assertThat(world.unavailable).isZero();
    }

    @Test
    void aBusyCallerCostsEachReplicaAFewStatementsASecond() {
        assertThat(statementsASecond(
                        "allowed", limit("a", 1_000_000, Period.SECOND), limit("b", 1_000_000_000, Period.MONTH)))
                .isLessThan(12 * 100);
        assertThat(statementsASecond("allowed, monthly limit only", limit("b", 1_000_000_000, Period.MONTH)))
                .isLessThan(3 * 100);
        assertThat(statementsASecond("refused", limit("a", 100, Period.HOUR))).isLessThanOrEqualTo(100);
    }

    private static long statementsASecond(String title, AppliedLimit... limits) {
        var world = new Simulation(1, 100);
        Runnable load = () -> repeat(20, () -> world.any().request(limits));
        world.run(2000, load);
        long before = world.statements;
        world.run(3000, load);
        long rate = (world.statements - before) / 3;
        System.out.printf(
                "100 replicas, one caller at 20,000 requests a second, %s: %d statements a second%n", title, rate);
        return rate;
    }

    private static void repeat(int times, Runnable action) {
        IntStream.range(0, times).forEach(i -> action.run());
    }

    private static AppliedLimit limit(String name, long requests, Period per) {
        return new AppliedLimit(name, 1, 0, name, requests, per);
    }
}
