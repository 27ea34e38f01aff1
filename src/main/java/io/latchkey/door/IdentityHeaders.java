package io.latchkey.door;

import io.latchkey.token.Caller;
import io.latchkey.token.CallerIdentity;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;

/** The four headers that tell a back end who is calling. */
public final class IdentityHeaders {
    private static final CharSequence USER = HttpHeaders.createOptimized("X-Auth-User");
    private static final CharSequence ROLES = HttpHeaders.createOptimized("X-Auth-Roles");
    private static final CharSequence TOKEN_ID = HttpHeaders.createOptimized("X-Auth-Token-Id");
    private static final CharSequence GLOBALS = HttpHeaders.createOptimized("X-Auth-Globals");

    private IdentityHeaders() {}

    /** A caller whom a grant allowed has a role, so none of the four is empty. */
    public static void add(Caller caller, MultiMap headers) {
        CallerIdentity identity = caller.identity();
        headers.add(USER, identity.user())
                .add(ROLES, identity.roles())
                .add(TOKEN_ID, identity.tokenId())
                .add(GLOBALS, identity.globals());
    }

    /** For a CORS preflight that a gateway lets through. No caller has these: names are encoded, and ids start at 1. */
    public static void addForPreflight(MultiMap headers) {
        headers.add(USER, "cors:preflight")
                .add(ROLES, "cors:preflight")
                .add(TOKEN_ID, "0")
                .add(GLOBALS, "{}");
    }
}
