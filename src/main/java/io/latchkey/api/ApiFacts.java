package io.latchkey.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.limit.Limit;
import io.latchkey.wire.Text;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An API's settings and roles at one moment. A change makes a new instance.
 *
 * @param challenge the value of {@code WWW-Authenticate}, one character per byte
 * @param credentialHeader the one header that holds the token; null for the usual ones
 * @param hasTokenUser whether a built-in user is named {@link #TOKEN_USER}
 * @param personalTokens null while users may not make their own tokens
 * @param roles by id
 */
public record ApiFacts(
        long id,
        ApiName name,
        @Nullable String title,
        List<String> versions,
        String providerType,
        Map<String, String> providerSettings,
        boolean basicEnabled,
        String challenge,
        boolean urlTokenEnabled,
        Duration tokenLifetime,
        @Nullable String upstream,
        @Nullable String gatewayPrefix,
        List<String> corsOrigins,
        @Nullable String credentialHeader,
        Map<String, String> upstreamHeaders,
        boolean hasTokenUser,
        List<Limit> limits,
        @Nullable String publicUrl,
        @Nullable PersonalTokenLimits personalTokens,
        List<IssuerFacts> issuers,
        Map<Long, RoleFacts> roles) {

    /** What one user may make. */
    public record PersonalTokenLimits(Duration maxLifetime, int maxPerUser) {}

    /** The Basic user name whose password is a token. */
    public static final String TOKEN_USER = "__token__";

    /** RFC 7617 section 2. The realm goes out as UTF-8, with a space for whatever a quoted string cannot hold. */
    static String challenge(boolean basicEnabled, @Nullable String realm) {
        if (!basicEnabled) {
            return "Bearer";
        }
        if (realm == null || realm.isEmpty()) {
            return "Basic charset=\"UTF-8\"";
        }
        String quotable = realm.replaceAll("[\\p{Cc}\"\\\\]", " ");
        return "Basic realm=\"" + new String(quotable.getBytes(UTF_8), ISO_8859_1) + "\", charset=\"UTF-8\"";
    }

    public boolean hasBuiltInProvider() {
        return providerType.equals(ApiEntity.BUILT_IN_PROVIDER);
    }

    /** The roles among these ids that still exist, in the order given. */
    public List<RoleFacts> rolesOf(List<Long> ids) {
        return ids.stream().distinct().map(roles::get).filter(Objects::nonNull).toList();
    }

    /** The ids of the roles that have these names. */
    public List<Long> roleIds(List<String> names) {
        Map<String, Long> byName = new HashMap<>();
        roles.values().forEach(role -> byName.put(Text.normalize(role.name()), role.id()));
        return names.stream()
                .map(Text::normalize)
                .distinct()
                .map(byName::get)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The provider's settings and the upstream's headers may be secret. */
    @Override
    public String toString() {
        return name.toString();
    }
}
