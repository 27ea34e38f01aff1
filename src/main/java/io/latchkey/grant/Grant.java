package io.latchkey.grant;

import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;

/**
 * Some permissions on the resources that a pattern matches.
 *
 * @param resource segments as text, not percent-encoded; {@code *} is one segment and {@code **} any number
 */
@RegisterForReflection
public record Grant(String resource, List<Permission> permissions) {
    private static final int MAX_PATTERN = 1024;

    /** Refuses a pattern that could never match, or that would not mean what it seems to. */
    public static void checkPattern(String field, String pattern) {
        if (pattern.isEmpty() || pattern.length() > MAX_PATTERN) {
            throw Problem.badInput(field, "must be 1 to " + MAX_PATTERN + " characters; ** is every resource")
                    .exception();
        }
        for (String segment : segments(pattern)) {
            String fault = Text.isStorable(segment) ? PathSegment.fault(segment) : "has an invalid character";
            if (fault == null && segment.contains("*") && !segment.equals("*") && !segment.equals("**")) {
                fault = "has * inside a segment; * and ** stand for whole segments";
            }
            if (fault != null) {
                throw Problem.badInput(field, fault).exception();
            }
        }
    }

    /** A slash at either end means nothing, so {@code /} is the API's root. */
    static List<String> segments(String pattern) {
        String inner = pattern.startsWith("/") ? pattern.substring(1) : pattern;
        if (inner.isEmpty()) {
            return List.of();
        }
        return List.of((inner.endsWith("/") ? inner.substring(0, inner.length() - 1) : inner).split("/", -1));
    }
}
