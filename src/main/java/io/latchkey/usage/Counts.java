package io.latchkey.usage;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.sql.ResultSet;
import java.sql.SQLException;

/** How many requests had each outcome. */
@RegisterForReflection
public record Counts(long allowed, long limited, long refused) {
    static final Counts NONE = new Counts(0, 0, 0);

    static Counts read(ResultSet row) throws SQLException {
        return new Counts(row.getLong("allowed"), row.getLong("limited"), row.getLong("refused"));
    }

    Counts plus(Counts other) {
        return new Counts(allowed + other.allowed, limited + other.limited, refused + other.refused);
    }

    long sum() {
        return allowed + limited + refused;
    }
}
