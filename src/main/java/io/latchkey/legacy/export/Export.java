package io.latchkey.legacy.export;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.spi.Secret;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an export says about one API, whichever form it came in. Each {@code source} names the file, for messages.
 *
 * @param skipped what the export holds that has no counterpart in Latchkey
 * @param review what had to be assumed in order to read it
 */
public record Export(
        Settings settings,
        List<ExportedRole> roles,
        List<User> users,
        List<Token> tokens,
        List<Resource> resources,
        Inventory inventory,
        List<Remark> skipped,
        List<Remark> review) {

    /** The API itself. {@code customProvider} describes its authentication provider, and is null for the built-in one. */
    public record Settings(
            String source,
            String name,
            @Nullable String title,
            List<String> versions,
            boolean active,
            @Nullable String customProvider,
            Options options) {}

    public record Options(boolean basic, @Nullable String realm, boolean urlToken, boolean httpsOnly) {}

    public record User(
            String source,
            String name,
            @Nullable String fullName,
            @Nullable String email,
            boolean active,
            @Nullable Long tokenLifetimeSeconds,
            @Nullable PasswordDigest password,
            List<String> roles,
            JsonNode globals) {}

    /** Both in Base64: a salt, and the SHA-512 of that salt followed by the password. */
    public record PasswordDigest(String salt, Secret digest) {}

    public record Token(
            String source,
            String name,
            @Nullable Secret value,
            @Nullable String description,
            @Nullable String userIdentifier,
            boolean active,
            @Nullable Instant expiration,
            List<String> roles,
            JsonNode globals) {}

    /**
     * An endpoint that the API defined on top of its tables.
     *
     * @param entities the tables and views that it and its sub-resources read
     * @param scripted whether some part of it is code or SQL, which could touch any table
     */
    public record Resource(String version, String name, Set<String> entities, boolean scripted) {}
}
