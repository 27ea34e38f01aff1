package io.latchkey.upkeep;

import io.latchkey.problem.Failures;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Runs the jobs of the {@link Schedule}, and ends them before anything that they use is shut down. Quarkus's scheduler
 * goes on starting jobs while the beans are destroyed, and logs a stack trace for every run that a database outage fails.
 */
@Singleton
class Upkeep {
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(2);

    private final ScheduledThreadPoolExecutor threads = new ScheduledThreadPoolExecutor(0, work -> {
        Thread thread = new Thread(work, "upkeep");
        thread.setDaemon(true);
        return thread;
    });

    void start(
            @Observes @Priority(3000) StartupEvent event,
            Event<Schedule> askForJobs,
            @ConfigProperty(name = "latchkey.purge-interval", defaultValue = "1m") Duration purgeInterval) {
        if (purgeInterval.toMillis() <= 0) {
            throw new IllegalArgumentException("LATCHKEY_PURGE_INTERVAL must be positive, such as 1m");
        }
        Schedule schedule = new Schedule(purgeInterval);
        askForJobs.fire(schedule);
        run(schedule);
    }

    void run(Schedule schedule) {
        // A thread each, so that a job which waits for the database holds up no other.
        threads.setCorePoolSize(schedule.jobs().size());
        for (Schedule.Job job : schedule.jobs()) {
            long pause = job.pause().toMillis();
            var unused = threads.scheduleWithFixedDelay(() -> runOnce(job), pause, pause, TimeUnit.MILLISECONDS);
        }
    }

    void onShutdown(@Observes @Priority(0) ShutdownEvent event) throws InterruptedException {
        stop();
    }

    void stop() throws InterruptedException {
        threads.shutdown();
        threads.awaitTermination(STOP_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void runOnce(Schedule.Job job) {
        try {
            job.work().run();
        } catch (RuntimeException | Error failure) {
            // A long job may outlast the shutdown's patience, and then fails for no fault of its own.
            if (!threads.isShutdown()) {
                log(failure);
            }
        }
    }

    private static void log(Throwable failure) {
        try {
            Failures.log(failure);
        } catch (OutOfMemoryError ignored) {
            // Whatever a run throws cancels all later runs of its job.
        }
    }
}
