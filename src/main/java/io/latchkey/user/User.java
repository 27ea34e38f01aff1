package io.latchkey.user;

import static com.fasterxml.jackson.annotation.JsonProperty.Access.WRITE_ONLY;
import static io.latchkey.input.ValidText.Kind.LINE;
import static io.latchkey.input.ValidText.Kind.NAME;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.input.ValidText;
import io.latchkey.role.RoleNames;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Globals;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A user of the built-in provider, as administrators read and write it.
 *
 * @param password null keeps the present one
 * @param passwordHash stands in for the password, as another system hashed it
 * @param storedHash stands in for both, in the format of {@link PasswordHasher} or a {@link PasswordScheme}
 */
@RegisterForReflection
public record User(
        @ValidText(NAME) @Pattern(regexp = "[^:]*", message = "must not hold a colon, which HTTP Basic cannot carry")
        String name,

        @ValidText(LINE) @Nullable String fullName,
        @ValidText(LINE) @Nullable String email,
        boolean active,
        @Size(max = RoleNames.MAX_ROLES) List<@ValidText(NAME) String> roles,
        Map<String, String> globals,
        @Positive @Nullable Integer tokenLifetimeSeconds,
        @JsonProperty(access = WRITE_ONLY) @Nullable Secret password,
        @JsonProperty(access = WRITE_ONLY) @Nullable Secret passwordHash,
        @JsonIgnore @Nullable Secret storedHash)
        implements Patchable<User> {

    public static final User DEFAULTS = of(new UserEntity(), List.of());

    /** A new user with the defaults. */
    public static User named(String name, List<String> roles) {
        return DEFAULTS.with("name", name).with("roles", roles);
    }

    public User withStoredHash(String hash) {
        return with("password", null).with("storedHash", Secret.of(hash));
    }

    public User withoutSecrets() {
        return with("password", null).with("passwordHash", null).with("storedHash", null);
    }

    /** Whether the hash that this gives, of either kind, is of the password that a user's row has. */
    public boolean hasPasswordOf(String rowHash, @Nullable String rowGivenHash) {
        return storedHash != null
                ? storedHash.reveal().equals(rowHash)
                : passwordHash != null
                        && ForeignHashes.fingerprint(passwordHash).equals(rowGivenHash);
    }

    static User of(UserEntity row, List<String> roles) {
        return new User(
                row.name,
                row.fullName,
                row.email,
                row.active,
                roles,
                Collections.unmodifiableMap(new TreeMap<>(row.globals)),
                row.tokenLifetimeSeconds,
                null,
                null,
                null);
    }

    /** Copies everything but the roles and the password. */
    void copyTo(UserEntity row) {
        row.rename(name);
        row.fullName = Checks.emptyAsNull(fullName);
        row.email = Checks.emptyAsNull(email);
        row.active = active;
        row.globals = Globals.check("globals", globals);
        row.tokenLifetimeSeconds = tokenLifetimeSeconds;
    }
}
