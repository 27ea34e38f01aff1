package io.latchkey.upkeep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The event that asks, once at the start, for repeating jobs. A bean observes it and adds its own. */
public final class Schedule {
    record Job(Duration pause, Runnable work) {}

    private final Duration purgeInterval;
    private final List<Job> jobs = new ArrayList<>();

    Schedule(Duration purgeInterval) {
        this.purgeInterval = purgeInterval;
    }

    /** The pause comes before each run, so a job never overlaps itself. A run that fails is logged. */
    public void every(Duration pause, Runnable work) {
        jobs.add(new Job(pause, work));
    }

    public void everyPurgeInterval(Runnable work) {
        every(purgeInterval, work);
    }

    List<Job> jobs() {
        return List.copyOf(jobs);
    }
}
