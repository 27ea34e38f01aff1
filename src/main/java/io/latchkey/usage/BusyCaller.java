package io.latchkey.usage;

import io.latchkey.wire.Csv;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One token or user in a ranking.
 *
 * @param token null in a ranking of users
 * @param name the token's; null once it has been deleted
 */
@RegisterForReflection
public record BusyCaller(
        @Nullable Long token,
        @Nullable String name,
        @Nullable String user,
        long allowed,
        long limited,
        long refused) {
    public static Csv csv(List<BusyCaller> callers) {
        var csv = new Csv("token", "name", "user", "allowed", "limited", "refused");
        callers.forEach(one -> csv.row(one.token, one.name, one.user, one.allowed, one.limited, one.refused));
        return csv;
    }
}
