package io.latchkey.token;

import io.latchkey.api.Rules;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Globals;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields that a token is about to get. A new draft holds the defaults. */
public final class TokenDraft {
    private static final int MAX_ADDRESSES = 256;

    /** A chosen value. Null generates one for a new token, and keeps that of an existing one. */
    public @Nullable Secret apikey;

    public @Nullable String name;
    public @Nullable String description;
    public @Nullable String userIdentifier;
    public @Nullable Instant expiration;
    public Map<String, String> globals = Map.of();
    public List<String> roles = List.of();
    public boolean active = true;
    public boolean selfDisable = true;
    public List<String> allowedAddresses = List.of();

    public TokenDraft() {}

    TokenDraft(TokenEntity token, List<String> roleNames) {
        name = token.name;
        description = token.description;
        userIdentifier = token.userIdentifier;
        expiration = token.expiration;
        globals = token.globals;
        roles = roleNames;
        active = token.active;
        selfDisable = token.selfDisable;
        allowedAddresses = token.allowedAddresses;
    }

    /**
     * Checks and copies everything but the value and the roles, which need the database. What a provider or direct SQL
     * stored is checked only when it changes, so that no token is impossible to disable.
     */
    void copyTo(TokenEntity token) {
        if (!Objects.equals(name, token.name)) {
            token.name = Rules.line("name", name);
        }
        if (!Objects.equals(description, token.description)) {
            token.description = Rules.description(description);
        }
        if (!Objects.equals(userIdentifier, token.userIdentifier)) {
            token.userIdentifier = Rules.line("userIdentifier", userIdentifier);
        }
        if (!globals.equals(token.globals)) {
            token.globals = Globals.check("globals", globals);
        }
        if (!allowedAddresses.equals(token.allowedAddresses)) {
            token.allowedAddresses = Rules.each(
                    "allowedAddresses",
                    allowedAddresses,
                    MAX_ADDRESSES,
                    (field, range) -> Cidr.parse(field, range).toString());
        }
        token.expiration = expiration;
        token.active = active;
        token.selfDisable = selfDisable;
    }
}
