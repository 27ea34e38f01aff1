package io.latchkey.issuing;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who a caller has proved to be.
 *
 * @param builtInUser whether the identifier names a built-in user, whose roles and globals the token then follows
 * @param expiration null for the API's token lifetime
 * @param details what the holder is told, now and on revalidation: {@code email}, {@code userInfo}, {@code lastLogin}
 */
public record VerifiedIdentity(
        String userIdentifier,
        boolean builtInUser,
        List<String> roleNames,
        Map<String, String> globals,
        @Nullable Instant expiration,
        JsonNode details) {}
