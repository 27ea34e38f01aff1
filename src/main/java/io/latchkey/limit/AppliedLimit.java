package io.latchkey.limit;

import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A limit as it applies to one caller.
 *
 * @param key names the count. It leaves out {@code requests}, so that a new number keeps what was used.
 * @param tokenId the token that the count ends with; 0 if it outlives any one token
 */
public record AppliedLimit(String key, long apiId, long tokenId, String name, long requests, Period per) {

    /** Whom a token's requests count against. */
    public record Holder(long apiId, long tokenId, @Nullable String userIdentifier) {}

    /**
     * The limits of a token. Of those with one name, the token's replaces a role's, and a role's replaces the API's.
     * A shared limit always applies.
     *
     * @param ofRoles by the id of each role that the token has
     */
    public static List<AppliedLimit> of(
            Holder holder, List<Limit> ofApi, Map<Long, List<Limit>> ofRoles, List<Limit> ofToken) {
        Map<String, Limit> byName = new LinkedHashMap<>();
        List<AppliedLimit> shared = new ArrayList<>();
        Set<String> inRoles = new HashSet<>();
        new TreeMap<>(ofRoles)
                .forEach((roleId, limits) -> limits.forEach(limit -> {
                    inRoles.add(limit.name());
                    if (limit.shared()) {
                        shared.add(counted(limit, holder, "role " + roleId, 0));
                    } else {
                        byName.merge(limit.name(), limit, (one, other) -> other.isMoreGenerousThan(one) ? other : one);
                    }
                }));
        for (Limit limit : ofApi) {
            if (limit.shared()) {
                shared.add(counted(limit, holder, "api", 0));
            } else if (!inRoles.contains(limit.name())) {
                byName.put(limit.name(), limit);
            }
        }
        ofToken.forEach(limit -> byName.remove(limit.name()));
        return Stream.of(
                        ofToken.stream().map(limit -> ofToken(limit, holder)),
                        byName.values().stream().map(limit -> ofHolder(limit, holder)),
                        shared.stream())
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    private static AppliedLimit ofHolder(Limit limit, Holder holder) {
        String user = holder.userIdentifier();
        // Direct SQL can store an identifier that is too long for an index. Two that long may share a count.
        return user == null || user.isEmpty()
                ? ofToken(limit, holder)
                : counted(
                        limit,
                        holder,
                        "user "
                                + user.substring(
                                        0, user.offsetByCodePoints(0, Math.min(Text.length(user), Text.MAX_NAME))),
                        0);
    }

    private static AppliedLimit ofToken(Limit limit, Holder holder) {
        return counted(limit, holder, "token " + holder.tokenId(), holder.tokenId());
    }

    private static AppliedLimit counted(Limit limit, Holder holder, String owner, long tokenId) {
        String key = holder.apiId() + " " + limit.name() + " " + limit.per().label() + " " + owner;
        return new AppliedLimit(key, holder.apiId(), tokenId, limit.name(), limit.requests(), limit.per());
    }
}
