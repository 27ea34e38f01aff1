package io.latchkey.token;

import static com.fasterxml.jackson.annotation.JsonProperty.Access.WRITE_ONLY;
import static io.latchkey.input.ValidText.Kind.LINE;
import static io.latchkey.input.ValidText.Kind.LONG;
import static io.latchkey.input.ValidText.Kind.NAME;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.input.ReadOnly;
import io.latchkey.input.ValidText;
import io.latchkey.limit.Limit;
import io.latchkey.role.RoleNames;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Globals;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A token, as administrators read and write it.
 *
 * @param apikey its value, which only a creation or rotation returns. Null generates one for a new token, and keeps
 *     that of an existing one.
 * @param sha256 stands in for the value, for a key whose holder is the only one to know it
 * @param source how it was made, more exactly than the released values of {@code origin} can say
 * @param narrowed whether its holder chose its roles
 */
@RegisterForReflection
public record Token(
        @ReadOnly long id,
        @ValidText(LINE) @Nullable String name,
        @ValidText(LONG) @Nullable String description,
        @ValidText(LINE) @Nullable String userIdentifier,
        @Nullable Instant expiration,
        Map<String, String> globals,
        @Size(max = RoleNames.MAX_ROLES) List<@ValidText(NAME) String> roles,
        boolean active,
        boolean selfDisable,
        @Size(max = 256) List<String> allowedAddresses,
        @Size(max = Limit.MAX_LIMITS) List<Limit> limits,
        @ReadOnly @Nullable String hint,
        @ReadOnly String origin,
        @ReadOnly String source,
        @ReadOnly boolean narrowed,
        @ReadOnly Instant createdAt,
        @ReadOnly(changesByItself = true) @Nullable Instant lastUsedAt,
        @JsonProperty(access = WRITE_ONLY) @Nullable Secret apikey,
        @JsonProperty(access = WRITE_ONLY) @Nullable Secret sha256)
        implements Patchable<Token> {

    public static final Token DEFAULTS = of(new TokenEntity(), List.of());

    public Token {
        apikey = TokenValues.chosen(apikey);
    }

    public static Token of(TokenEntity row, List<String> roles) {
        return new Token(
                requireNonNullElse(row.id, 0L),
                row.name,
                row.description,
                row.userIdentifier,
                row.expiration,
                Collections.unmodifiableMap(new TreeMap<>(row.globals)),
                roles,
                row.active,
                row.selfDisable,
                row.allowedAddresses,
                row.limits,
                row.hint,
                row.origin,
                requireNonNullElse(row.source, row.origin.equals(TokenEntity.ADMIN) ? "admin" : "password"),
                row.holderRoleIds != null,
                row.createdAt,
                row.lastUsedAt,
                null,
                null);
    }

    /** The hash of the value that was given in either way; null if none was. */
    public byte @Nullable [] givenHash() {
        Checks.require(apikey == null || sha256 == null, "sha256", "cannot be given together with apikey");
        if (sha256 == null) {
            return apikey == null ? null : TokenKey.hash(apikey);
        }
        byte[] hash = TokenValues.readHash(sha256);
        Checks.require(
                !Arrays.equals(hash, TokenKey.hash(Secret.of(""))),
                "sha256",
                "is the hash of no text at all, as from a variable that was not set");
        return hash;
    }

    /** Copies everything but the value and the roles. Like the annotations, it checks only what changes. */
    void copyTo(TokenEntity row) {
        row.name = Checks.emptyAsNull(name);
        row.description = Checks.emptyAsNull(description);
        row.userIdentifier = Checks.emptyAsNull(userIdentifier);
        row.expiration = expiration;
        row.active = active;
        row.selfDisable = selfDisable;
        if (!limits.equals(row.limits)) {
            row.limits = Limit.checkOwn(limits);
        }
        if (!globals.equals(row.globals)) {
            row.globals = Globals.check("globals", globals);
        }
        if (!allowedAddresses.equals(row.allowedAddresses)) {
            row.allowedAddresses = Checks.each(
                    "allowedAddresses",
                    allowedAddresses,
                    (field, range) -> Cidr.parse(field, range).toString());
        }
    }

    /** No annotation says this, because a token from a sign-on or an import can be without a name. */
    public void requireName() {
        Checks.require(name != null && !name.isBlank(), "name", "is required");
    }
}
