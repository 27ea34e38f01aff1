package io.latchkey.user;

import io.latchkey.database.EntityWithSecret;
import io.latchkey.wire.Text;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** A user of the built-in provider. A trigger carries each change to the user's sign-on tokens. */
@Entity
@Table(name = "api_user")
@DynamicUpdate
public class UserEntity extends EntityWithSecret {
    public long apiId;
    public String name = "";
    public String nameKey;
    public String passwordHash;

    /** A fingerprint of the {@code passwordHash} that a client gave, which outlasts its replacement by our own. */
    public @Nullable String givenHash;

    public @Nullable String fullName;
    public @Nullable String email;
    public boolean active = true;

    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<Long> roleIds = List.of();

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> globals = Map.of();

    public @Nullable Integer tokenLifetimeSeconds;
    public @Nullable Instant lastLoginAt;
    public @Nullable String lastLoginAddress;
    public Instant createdAt;

    public void rename(String value) {
        name = Text.normalize(value);
        nameKey = Text.fold(value);
    }

    /**
     * Finds the user whom a typed name means, whatever its letter case and outer white space. Version 0.1 could store
     * "bob " beside "bob", so the exact name comes first, then the one without spaces, then the oldest.
     */
    public static Optional<UserEntity> meantBy(long apiId, String typed) {
        if (!Text.isStorable(typed)) {
            return Optional.empty();
        }
        String key = Text.fold(typed);
        String trimmed = Text.trim(key);
        List<UserEntity> alike = list(
                "apiId = ?1 and function('trim_name' as String, nameKey) = function('trim_name' as String, ?2)",
                apiId,
                trimmed);
        return alike.stream()
                .filter(user -> Text.trim(user.nameKey).equals(trimmed))
                .min(Comparator.comparing((UserEntity user) -> !user.nameKey.equals(key))
                        .thenComparing(user -> !user.nameKey.equals(trimmed))
                        .thenComparing(user -> user.id));
    }

    /** Finds a user whatever the letter case of the name. */
    public static Optional<UserEntity> named(long apiId, String name) {
        return Text.isStorable(name)
                ? find("apiId = ?1 and nameKey = ?2", apiId, Text.fold(name)).firstResultOptional()
                : Optional.empty();
    }
}
