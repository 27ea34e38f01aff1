package io.latchkey.token;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.api.RoleFacts;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.grant.Rights;
import io.latchkey.limit.AppliedLimit;
import io.latchkey.role.RoleService;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A valid token's holder. One instance serves every request until the token or its API changes. */
public final class Caller {
    private final ApiFacts api;
    private final TokenKey key;
    private final TokenFacts token;
    private final List<RoleFacts> roles;
    private final List<AppliedLimit> limits;
    private volatile @Nullable CallerIdentity identity;

    Caller(ApiFacts api, TokenKey key, TokenFacts token) {
        this.api = api;
        this.key = key;
        this.token = token;
        this.roles = List.copyOf(api.rolesOf(token.roleIds()));
        this.limits = List.copyOf(AppliedLimit.of(
                new AppliedLimit.Holder(api.id(), token.id(), token.userIdentifier()),
                api.limits(),
                api.rolesOf(token.holderRoleIds()).stream().collect(Collectors.toMap(RoleFacts::id, RoleFacts::limits)),
                token.limits()));
    }

    public ApiFacts api() {
        return api;
    }

    public TokenFacts token() {
        return token;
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
    public boolean may(Permission permission, ResourcePath resource, Reach reach) {
        for (int i = 0; i < roles.size(); i++) {
            if (roles.get(i).grants().allows(permission, resource, reach)) {
                return true;
            }
        }
        return false;
    }

    /** What a caller of {@link ApiName#ADMIN} may manage. A caller of any other API may manage nothing. */
    public Rights rights() {
        return api.name().equals(ApiName.ADMIN)
                ? new Rights(
                        roleNames().contains(RoleService.ADMINISTRATOR),
                        roles.stream().map(RoleFacts::grants).toList())
                : Rights.NONE;
    }

    /** Its own limits, its roles' and its API's, as far as each applies. */
    public List<AppliedLimit> limits() {
        return limits;
    }

    public CallerIdentity identity() {
        CallerIdentity known = identity;
        if (known == null) {
            known = new CallerIdentity(this);
            identity = known;
        }
        return known;
    }

    public TokenKey key() {
        return key;
    }
}
