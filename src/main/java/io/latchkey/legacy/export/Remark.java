package io.latchkey.legacy.export;

import io.quarkus.runtime.annotations.RegisterForReflection;

/** A line of an import's report. */
@RegisterForReflection
public record Remark(String kind, String name, String reason) {
    static Remark notSecurity(String kind, String name) {
        return new Remark(kind, name, "Latchkey guards an API and does not run it; this belongs in the upstream");
    }
}
