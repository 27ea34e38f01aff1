package io.latchkey.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.gate.Caller;
import io.latchkey.wire.Json;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import java.time.Instant;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a back end is told about a caller, encoded once for as long as the token is cached. */
final class Identity {
    private static final CharSequence USER = HttpHeaders.createOptimized("X-Auth-User");
    private static final CharSequence ROLES = HttpHeaders.createOptimized("X-Auth-Roles");
    private static final CharSequence TOKEN_ID = HttpHeaders.createOptimized("X-Auth-Token-Id");
    private static final CharSequence GLOBALS = HttpHeaders.createOptimized("X-Auth-Globals");
    private static final String NO_GLOBALS = "{}";

    /** For a CORS preflight that a gateway lets through. No encoded name has a colon, and no token has the id 0. */
    static final Identity PREFLIGHT = new Identity("cors:preflight", "cors:preflight", "0", NO_GLOBALS);

    private final String user;
    private final String roles;
    private final String tokenId;
    private final String globals;
    private volatile byte @Nullable [] introspection;

    private Identity(String user, String roles, String tokenId, String globals) {
        this.user = user;
        this.roles = roles;
        this.tokenId = tokenId;
        this.globals = globals;
    }

    static Identity of(Caller caller) {
        return caller.memo(Identity.class, Identity::encode);
    }

    /** The reply for an active token (RFC 7662 section 2.2). */
    static Buffer introspection(Caller caller) {
        Identity identity = of(caller);
        byte[] known = identity.introspection;
        if (known == null) {
            known = describe(caller, identity.roles.replace(',', ' '))
                    .toString()
                    .getBytes(UTF_8);
            identity.introspection = known;
        }
        return Buffer.buffer(known);
    }

    /** A caller whom a grant allowed has a role, so none of the four is empty. */
    void addTo(MultiMap headers) {
        headers.add(USER, user).add(ROLES, roles).add(TOKEN_ID, tokenId).add(GLOBALS, globals);
    }

    private static Identity encode(Caller caller) {
        String identifier = caller.userIdentifier();
        return new Identity(
                identifier == null || identifier.isEmpty()
                        ? "token:" + caller.tokenId()
                        : HeaderText.percentEncoded(identifier),
                caller.roleNames().stream().map(HeaderText::percentEncoded).collect(Collectors.joining(",")),
                Long.toString(caller.tokenId()),
                caller.globals().isEmpty()
                        ? NO_GLOBALS
                        : HeaderText.asciiJson(Json.tree(caller.globals()).toString()));
    }

    private static ObjectNode describe(Caller caller, String scope) {
        ObjectNode reply =
                Json.object().put("active", true).put("sub", caller.name()).put("token_type", "Bearer");
        Instant expiration = caller.expiration();
        if (expiration != null) {
            reply.put("exp", expiration.getEpochSecond());
        }
        if (!scope.isEmpty()) {
            reply.put("scope", scope);
        }
        reply.put("jti", Long.toString(caller.tokenId()));
        reply.set("roles", Json.tree(caller.roleNames()));
        reply.set("globals", Json.tree(caller.globals()));
        return reply;
    }
}
