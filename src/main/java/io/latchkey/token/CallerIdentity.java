package io.latchkey.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.wire.AsciiJson;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.netty.util.AsciiString;
import java.time.Instant;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a back end is told about a caller, encoded once for as long as the token is cached. */
public final class CallerIdentity {
    private final Caller caller;
    private final AsciiString user;
    private final AsciiString roles;
    private final AsciiString tokenId;
    private final AsciiString globals;
    private volatile byte @Nullable [] introspection;

    CallerIdentity(Caller caller) {
        String identifier = caller.userIdentifier();
        this.caller = caller;
        this.user = new AsciiString(
                identifier == null || identifier.isEmpty() ? caller.name() : PercentCoding.encode(identifier));
        this.roles = new AsciiString(
                caller.roleNames().stream().map(PercentCoding::encode).collect(Collectors.joining(",")));
        this.tokenId = new AsciiString(Long.toString(caller.tokenId()));
        this.globals = new AsciiString(
                caller.globals().isEmpty()
                        ? "{}"
                        : AsciiJson.of(Json.tree(caller.globals()).toString()));
    }

    /** Percent-encoded, or {@code token:<id>}. */
    public CharSequence user() {
        return user;
    }

    /** Percent-encoded and comma-separated. */
    public CharSequence roles() {
        return roles;
    }

    public CharSequence tokenId() {
        return tokenId;
    }

    /** A JSON object in ASCII. */
    public CharSequence globals() {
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
            reply.put("scope", roles.toString().replace(',', ' '));
        }
        reply.put("jti", tokenId.toString());
        reply.set("roles", Json.tree(caller.roleNames()));
        reply.set("globals", Json.tree(caller.globals()));
        return reply;
    }
}
