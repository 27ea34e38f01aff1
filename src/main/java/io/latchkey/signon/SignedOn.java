package io.latchkey.signon;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A valid token as its holder is told of it.
 *
 * @param details the provider's {@code email}, {@code userInfo} and {@code lastLogin}
 */
record SignedOn(
        Secret value,
        @Nullable Instant expiration,
        @Nullable String userIdentifier,
        List<Long> roleIds,
        JsonNode details,
        boolean passwordChanged) {

    ObjectNode reply(ApiFacts api) {
        ObjectNode reply = Json.object()
                .put("apikey", value.reveal())
                .put("expiration", Timestamps.formatOrNull(expiration))
                .put("userIdentifier", userIdentifier);
        reply.set(
                "roleNames",
                Json.tree(api.rolesOf(roleIds).stream().map(RoleFacts::name).toList()));
        reply.set("email", details.get("email"));
        reply.set("userInfo", details.has("userInfo") ? details.get("userInfo") : Json.object());
        reply.set("lastLogin", details.get("lastLogin"));
        return reply;
    }
}
