package io.latchkey.issuing;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.spi.Secret;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A valid token as its holder is told of it.
 *
 * @param details as in {@link VerifiedIdentity}
 */
public record IssuedToken(
        long id,
        Secret value,
        @Nullable Instant expiration,
        @Nullable String userIdentifier,
        List<Long> roleIds,
        JsonNode details) {}
