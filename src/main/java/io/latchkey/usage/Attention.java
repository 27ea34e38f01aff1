package io.latchkey.usage;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operator of an API should look at. Each list has the most pressing few.
 *
 * @param expiring tokens that expire within two weeks, other than those from a sign-on
 * @param retired disabled or expired tokens that were presented in the last seven days
 * @param nearQuota those who have used 80% of a daily, monthly or lifetime limit
 * @param unused working tokens that nobody has presented for 90 days
 */
@RegisterForReflection
public record Attention(
        List<TokenNote> expiring, List<TokenNote> retired, List<QuotaNote> nearQuota, List<TokenNote> unused) {
    /** A token. {@code tries} is how often it was presented while it was retired, and 0 in the other lists. */
    @RegisterForReflection
    public record TokenNote(
            long token,
            @Nullable String name,
            @Nullable String user,
            boolean active,
            @Nullable Instant expiration,
            @Nullable Instant lastUsedAt,
            long tries) {}

    /** It has neither {@code token} nor {@code user} if callers share the limit. */
    @RegisterForReflection
    public record QuotaNote(
            @Nullable Long token,
            @Nullable String name,
            @Nullable String user,
            String limit,
            String per,
            long requests,
            long used) {}
}
