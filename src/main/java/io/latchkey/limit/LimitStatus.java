package io.latchkey.limit;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is left of one limit, as clients are told.
 *
 * @param remaining exact with one replica, and an estimate with more
 * @param resetsAt null for a lifetime limit
 */
@RegisterForReflection
public record LimitStatus(
        String name,
        long requests,
        Period per,
        long remaining,
        @Nullable Instant resetsAt) {}
