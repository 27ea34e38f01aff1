package io.latchkey.usage;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.input.Checks;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Timestamps;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whole steps, from {@code from} up to, but without, {@code to}. */
record Range(Instant from, Instant to, Step step) {
    private static final int MAX_POINTS = 3000;
    private static final Pattern SPACE_BEFORE_OFFSET = Pattern.compile("(?<=:[0-9.]{2,12}) (?=[0-9:]{2,5}$)");

    /** Reads the parameters {@code from}, {@code to} and {@code step}, and widens the range to whole steps. */
    static Range parse(Map<String, String> parameters, Instant now) {
        Instant from = time("from", parameters);
        Instant to = requireNonNullElse(time("to", parameters), now.plusMillis(1));
        Checks.require(from == null || from.isBefore(to), "from", "must be before to, which is now unless it is given");
        boolean isOld = requireNonNullElse(from, to.minus(Duration.ofDays(1))).isBefore(Step.HOUR.oldest(now));
        Step step = parameters.containsKey("step") ? step(parameters.get("step")) : isOld ? Step.DAY : Step.HOUR;
        Instant end = step.ceiling(to);
        var range = new Range(
                from == null ? end.minus(Duration.ofDays(step == Step.DAY ? 30 : 1)) : step.floor(from), end, step);
        range.requireKept(now);
        Checks.require(
                Duration.between(range.from, end).dividedBy(step.length()) <= MAX_POINTS,
                "to",
                "the range has more than " + MAX_POINTS + " steps; make to "
                        + Timestamps.format(range.from.plus(step.length().multipliedBy(MAX_POINTS))) + " or earlier");
        return range;
    }

    /** The start of each step. */
    Stream<Instant> points() {
        return Stream.iterate(from, at -> at.isBefore(to), at -> at.plus(step.length()));
    }

    /** The same time in as few steps as possible: whole days, and the hours before and after them. */
    List<Range> inFewestSteps(Instant now) {
        Instant firstDay = Step.DAY.ceiling(from);
        // Today's row holds today so far, so it also serves a range that ends now.
        Instant lastDay = to.isAfter(now) ? Step.DAY.ceiling(now.plusMillis(1)) : Step.DAY.floor(to);
        if (step == Step.DAY || !firstDay.isBefore(lastDay)) {
            return List.of(this);
        }
        return List.of(
                new Range(from, firstDay, step),
                new Range(firstDay, lastDay, Step.DAY),
                new Range(lastDay, to.isAfter(now) ? lastDay : to, step));
    }

    private void requireKept(Instant now) {
        if (from.isBefore(step.oldest(now))) {
            String longerStep = Stream.of(Step.values())
                    .filter(other -> !from.isBefore(other.oldest(now)))
                    .map(other -> ", or ask for step=" + other.label())
                    .findFirst()
                    .orElse("");
            throw Problem.badInput(
                            "from",
                            "counts by " + step.label() + " are kept for " + step.keptDays() + " days; make from "
                                    + Timestamps.format(step.oldest(now).plus(step.length())) + " or later"
                                    + longerStep)
                    .exception();
        }
    }

    private static Step step(String label) {
        return Stream.of(Step.values())
                .filter(step -> step.label().equalsIgnoreCase(label))
                .findAny()
                .orElseThrow(() ->
                        Problem.badInput("step", "must be minute, hour or day").exception());
    }

    private static @Nullable Instant time(String name, Map<String, String> parameters) {
        String text = parameters.get(name);
        // A + that the client did not encode arrives as a space.
        return text == null
                ? null
                : Timestamps.parse(name, SPACE_BEFORE_OFFSET.matcher(text).replaceFirst("+"));
    }
}
