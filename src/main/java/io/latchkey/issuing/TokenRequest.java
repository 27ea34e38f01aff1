package io.latchkey.issuing;

import io.latchkey.api.ApiFacts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a token was asked for.
 *
 * @param origin the token's {@code origin}
 * @param action what the audit trail calls the request, such as {@code sign-on}
 * @param source the token's {@code source}; null for a plain password
 * @param onlyRoles the names of the roles that the holder chose; null for all, whatever they become
 */
public record TokenRequest(
        ApiFacts api,
        String origin,
        String action,
        String address,
        @Nullable String source,
        @Nullable List<String> onlyRoles) {
    public TokenRequest(ApiFacts api, String origin, String action, String address) {
        this(api, origin, action, address, null, null);
    }

    public TokenRequest auditedAs(String otherAction) {
        return new TokenRequest(api, origin, otherAction, address, source, onlyRoles);
    }
}
