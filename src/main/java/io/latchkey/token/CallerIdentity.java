package io.latchkey.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.wire.AsciiJson;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import java.time.Instant;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a back end is told about a caller, encoded once for as long as the token is cached. */
public final class CallerIdentity {
    private final Caller caller;
    private final String user;
    private final String roles;
    private final String tokenId;
    private final String globals;
    private volatile byte @Nullable [] introspection;

    CallerIdentity(Caller caller) {
        String identifier = caller.userIdentifier();
        this.caller = caller;
        this.user = identifier == null || identifier.isEmpty() ? caller.name() : PercentCoding.encode(identifier);
        this.roles = caller.roleNames().stream().map(PercentCoding::encode).collect(Collectors.joining(","));
        this.tokenId = Long.toString(caller.tokenId());
        this.globals = caller.globals().isEmpty()
                ? "{}"
                : AsciiJson.of(Json.tree(caller.globals()).toString());
    }

    /** Percent-encoded, or {@code token:<id>}. */
    public String user() {
        return user;
    }

    /** Percent-encoded and comma-separated. */
    public String roles() {
        return roles;
    }

    public String tokenId() {
        return tokenId;
    }

    /** A JSON object in ASCII. */
    public String globals() {
        return globals;
    }

    /** The reply for an active token (RFC 7662 section 2.2). Do not alter the array. */
    public byte[] introspection() {
        byte[] known = introspection;
        if (known == null) {
            known = describe().toString().getBytes(UTF_8);
            introspection = known;
        }
        return known;
    }

    private ObjectNode describe() {
        ObjectNode reply =
                Json.object().put("active", true).put("sub", caller.name()).put("token_type", "Bearer");
        Instant expiration = caller.expiration();
        if (expiration != null) {
            reply.put("exp", expiration.getEpochSecond());
        }
        if (!roles.isEmpty()) {
            reply.put("scope", roles.replace(',', ' '));
        }
        reply.put("jti", tokenId);
        reply.set("roles", Json.tree(caller.roleNames()));
        reply.set("globals", Json.tree(caller.globals()));
        return reply;
    }
}
