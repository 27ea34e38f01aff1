package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.runtime.ShutdownEvent;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SignOnPoolTest {
    private final SignOnPool pool = new SignOnPool();

    @Test
    void aFullLaneShedsAndLeavesOtherApisAlone() {
        CompletableFuture<String> release = new CompletableFuture<>();
        List<CompletableFuture<String>> stuck = IntStream.range(0, 400)
                .mapToObj(i -> pool.<String>submit(1, job -> release.join()))
                .toList();
        List<CompletableFuture<String>> admitted =
                stuck.stream().filter(job -> !job.isDone()).toList();

        assertThat(admitted).hasSizeBetween(80, 399);
        assertThatThrownBy(stuck.get(399)::join).hasMessageContaining("Service unavailable");
        assertThat(pool.submit(2, job -> "other").join()).isEqualTo("other");
        release.complete("done");
        assertThat(admitted).allMatch(job -> job.join().equals("done"));
    }

    @Test
    void whatStillWaitsAtShutdownIsRefusedAndWhatRunsMayEnd() throws InterruptedException {
        CompletableFuture<String> release = new CompletableFuture<>();
        Semaphore running = new Semaphore(0);
        List<CompletableFuture<String>> jobs = IntStream.range(0, 17)
                .mapToObj(i -> pool.<String>submit(1, job -> {
                    running.release();
                    return release.join();
                }))
                .toList();
        running.acquire(16);

        pool.onShutdown(new ShutdownEvent());
        release.complete("done");

        assertThat(jobs.subList(0, 16)).allMatch(job -> job.join().equals("done"));
        assertThatThrownBy(jobs.get(16)::join).hasMessageContaining("stopping");
    }

    @Test
    void aLateAnswerIsThrownAway() {
        CompletableFuture<String> ignoresInterrupts = new CompletableFuture<>();
        CompletableFuture<Object> seen = new CompletableFuture<>();
        CompletableFuture<Boolean> result = pool.submit(1, job -> {
            try {
                return seen.complete(job.within(Duration.ofMillis(20), ignoresInterrupts::join));
            } catch (Exception e) {
                return seen.complete(e);
            }
        });

        assertThatThrownBy(result::join).hasMessageContaining("did not answer in time");
        ignoresInterrupts.complete("authenticated");
        assertThat(seen.join()).isInstanceOf(TimeoutException.class);
    }
}
