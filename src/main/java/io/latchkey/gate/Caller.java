package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.Permission;
import io.latchkey.api.ResourcePath;
import io.latchkey.api.RoleFacts;
import io.latchkey.token.TokenFacts;
import io.latchkey.token.TokenKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A valid token's holder. One instance serves every request until the token or its API changes. */
public final class Caller {
    private final ApiFacts api;
    private final TokenKey key;
    private final TokenFacts token;
    private final List<RoleFacts> roles;
    private volatile @Nullable Object memo;

    private Caller(ApiFacts api, TokenKey key, TokenFacts token) {
        this.api = api;
        this.key = key;
        this.token = token;
        this.roles = List.copyOf(api.rolesOf(token.roleIds()));
    }

    @SuppressWarnings("ReferenceEquality") // Any change to the API makes a new instance.
    static Caller of(ApiFacts api, TokenKey key, TokenFacts token) {
        if (token.attachment() instanceof Caller known && known.api == api) {
            return known;
        }
        Caller caller = new Caller(api, key, token);
        token.attach(caller);
        return caller;
    }

    public ApiFacts api() {
        return api;
    }

    public long tokenId() {
        return token.id();
    }

    public @Nullable String userIdentifier() {
        return token.userIdentifier();
    }

    /** The user identifier, or {@code token:<id>} when there is none. */
    public String name() {
        return token.holder();
    }

    public List<String> roleNames() {
        return roles.stream().map(RoleFacts::name).toList();
    }

    public Map<String, String> globals() {
        return token.globals();
    }

    public @Nullable Instant expiration() {
        return token.expiration();
    }

    /** Whether any of the caller's roles grants this. */
    public boolean may(Permission permission, ResourcePath resource) {
        for (int i = 0; i < roles.size(); i++) {
            if (roles.get(i).grants().allows(permission, resource)) {
                return true;
            }
        }
        return false;
    }

    /** Keeps the latest value derived from this caller, such as its encoded identity headers. */
    public <T> T memo(Class<T> type, Function<Caller, T> derive) {
        Object known = memo;
        if (type.isInstance(known)) {
            return type.cast(known);
        }
        T derived = derive.apply(this);
        memo = derived;
        return derived;
    }

    TokenKey key() {
        return key;
    }
}
