package io.latchkey.token;

import io.latchkey.database.EntityWithSecret;
import io.latchkey.limit.Limit;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** A stored token. Only changed columns are written, so one edit cannot undo another. */
@Entity
@Table(name = "token")
@DynamicUpdate
public class TokenEntity extends EntityWithSecret {
    public static final String ADMIN = "admin";
    public static final String SIGN_ON = "sign-on";
    public static final String BASIC = "basic";

    /** Values of {@link #source}. */
    public static final String CLIENT_CREDENTIALS = "client-credentials";

    public static final String ISSUER = "issuer";
    public static final String PERSONAL = "personal";

    public long apiId;
    public byte[] hash;
    public byte @Nullable [] previousHash;
    public @Nullable Instant previousUntil;
    public @Nullable String hint;
    public String origin = ADMIN;

    /** How a token of the origin {@link #SIGN_ON} was made; null for a plain password. */
    public @Nullable String source;

    public @Nullable Long issuerId;

    /** Null unless the holder chose the token's roles. It then has all of the holder's. */
    @JdbcTypeCode(SqlTypes.ARRAY)
    public @Nullable List<Long> holderRoleIds;

    public @Nullable String name;
    public @Nullable String description;
    public @Nullable String userIdentifier;
    /** The built-in user whose name, roles and globals a trigger copies here. */
    public @Nullable Long userId;

    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<Long> roleIds = List.of();

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> globals = Map.of();

    public @Nullable Instant expiration;
    public boolean active = true;
    public boolean selfDisable = true;

    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<String> allowedAddresses = List.of();

    @JdbcTypeCode(SqlTypes.JSON)
    public List<Limit> limits = List.of();

    public @Nullable String signOnDetails;
    public Instant createdAt = Instant.EPOCH;

    /** Whether a definition made it. The column's default decides. */
    @Column(insertable = false, updatable = false)
    public boolean byDefinition;

    @Column(insertable = false, updatable = false)
    public @Nullable Instant lastUsedAt;
}
