package io.latchkey.token;

import io.latchkey.api.ApiFacts;
import io.latchkey.database.Sql;
import io.latchkey.limit.Limit;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import java.net.InetAddress;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a check needs to know of one token value. A change makes a new instance. */
public final class TokenFacts {
    private static final long NEVER = Long.MAX_VALUE;
    private static final long CACHED_AFTER_EXPIRY_MILLIS = Duration.ofHours(1).toMillis();

    private final long id;
    private final boolean active;
    private final boolean selfDisable;
    private final long expiresMillis;
    private final long replacedMillis;
    private final @Nullable String userIdentifier;
    private final List<Long> roleIds;
    private final List<Long> holderRoleIds;
    private final Map<String, String> globals;
    private final @Nullable List<Cidr> allowedAddresses;
    private final List<Limit> limits;
    private final int bytes;

    /** When this replica last queued a last-used write. A lost update only queues one more. */
    long useNotedMillis;

    private volatile @Nullable Caller caller;
    private @Nullable RequestTally tally;

    public TokenFacts(ResultSet row) throws SQLException {
        id = row.getLong("id");
        active = row.getBoolean("active");
        selfDisable = row.getBoolean("self_disable");
        expiresMillis = millis(Sql.instant(row, "expiration"));
        replacedMillis = millis(Sql.instant(row, "replaced_at"));
        userIdentifier = row.getString("user_identifier");
        roleIds = Sql.array(row, "role_ids", Long.class);
        List<Long> ofHolder = Sql.array(row, "limited_role_ids", Long.class);
        holderRoleIds = ofHolder.equals(roleIds)
                ? roleIds
                : Stream.concat(ofHolder.stream(), roleIds.stream()).toList();
        String storedGlobals = row.getString("globals");
        globals = Globals.stored(storedGlobals);
        List<String> ranges = Sql.array(row, "allowed_addresses", String.class);
        allowedAddresses = ranges.isEmpty()
                ? null
                : ranges.stream().flatMap(TokenFacts::range).toList();
        String storedLimits = row.getString("limits");
        limits = storedLimits.equals("[]") ? List.of() : Limit.stored(Json.read(storedLimits));
        bytes = 720
                + 300 * limits.size()
                + 3 * storedGlobals.length()
                + 200 * (globals.size() + ranges.size())
                + 64 * roleIds.size()
                + (userIdentifier == null ? 0 : 4 * userIdentifier.length());
    }

    public long id() {
        return id;
    }

    public boolean selfDisable() {
        return selfDisable;
    }

    public @Nullable String userIdentifier() {
        return userIdentifier;
    }

    /** The user identifier, or {@code token:<id>} when there is none. */
    public String holder() {
        return userIdentifier == null || userIdentifier.isEmpty() ? "token:" + id : userIdentifier;
    }

    public List<Long> roleIds() {
        return roleIds;
    }

    /** The roles whose limits apply. Choosing fewer roles for a token must not shed a limit. */
    List<Long> holderRoleIds() {
        return holderRoleIds;
    }

    List<Limit> limits() {
        return limits;
    }

    public Map<String, String> globals() {
        return globals;
    }

    /** When this value stops working: the token's expiration, or the end of its grace if it has been rotated. */
    public @Nullable Instant expiration() {
        long end = Math.min(expiresMillis, replacedMillis);
        return end == NEVER ? null : Instant.ofEpochMilli(end);
    }

    /** Why the token does not work now, or null. */
    public @Nullable Problem fault(long nowMillis) {
        if (nowMillis >= replacedMillis) {
            return Problem.TOKEN_NOT_FOUND;
        }
        if (!active) {
            return Problem.TOKEN_DISABLED;
        }
        return nowMillis >= expiresMillis ? Problem.TOKEN_EXPIRED : null;
    }

    /** An unknown address passes only a token that has no limit. */
    public boolean allowsAddress(@Nullable InetAddress address) {
        return allowedAddresses == null || (address != null && Cidr.anyContains(allowedAddresses, address));
    }

    /** The token's holder, with the roles that the API has now. It is kept here, so that it is evicted with the token. */
    @SuppressWarnings("ReferenceEquality") // Any change to the API makes a new instance.
    public Caller callerOn(ApiFacts api, TokenKey key) {
        Caller known = caller;
        if (known == null || known.api() != api) {
            known = new Caller(api, key, this);
            caller = known;
        }
        return known;
    }

    public @Nullable RequestTally tally() {
        return tally;
    }

    public void keepTally(@Nullable RequestTally latest) {
        tally = latest;
    }

    /** Whether the value may have been purged or given to another token, neither of which the feed announces. */
    boolean isOutdated(long nowMillis) {
        return nowMillis >= replacedMillis || nowMillis - CACHED_AFTER_EXPIRY_MILLIS >= expiresMillis;
    }

    /** An estimate of the memory held, with the cache's entry and the caller. */
    int bytes() {
        return bytes;
    }

    // PostgreSQL's infinities do not fit in milliseconds.
    private static long millis(@Nullable Instant instant) {
        if (instant == null || instant.isAfter(Timestamps.LATEST)) {
            return NEVER;
        }
        return instant.isBefore(Instant.EPOCH) ? 0 : instant.toEpochMilli();
    }

    // A range that direct SQL misspelt admits no one.
    private static Stream<Cidr> range(String text) {
        try {
            return Stream.of(Cidr.parse("allowedAddresses", text));
        } catch (ProblemException e) {
            return Stream.empty();
        }
    }
}
