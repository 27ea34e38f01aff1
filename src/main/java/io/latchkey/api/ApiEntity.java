package io.latchkey.api;

import io.latchkey.database.EntityWithSecret;
import io.latchkey.limit.Limit;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** An API's stored settings. */
@Entity
@Table(name = "api")
@DynamicUpdate
public class ApiEntity extends EntityWithSecret {
    public static final String BUILT_IN_PROVIDER = "built-in";

    public String account = "";
    public String name = "";
    public @Nullable String title;

    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<String> versions = List.of("v1");

    public boolean active = true;
    public String providerType = BUILT_IN_PROVIDER;

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> providerSettings = Map.of();

    /** The names of the settings that are write only. */
    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<String> providerSecrets = List.of();

    public boolean basicEnabled = true;
    public @Nullable String realm;
    public boolean urlTokenEnabled;
    public int tokenLifetimeSeconds = 86_400;
    public @Nullable String tokenPrefix;
    public @Nullable String upstream;
    public @Nullable String gatewayPrefix;

    @JdbcTypeCode(SqlTypes.ARRAY)
    public List<String> corsOrigins = List.of();

    public @Nullable String credentialHeader;

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> upstreamHeaders = Map.of();

    @JdbcTypeCode(SqlTypes.JSON)
    public List<Limit> limits = List.of();

    public @Nullable String publicUrl;
    public boolean personalTokensEnabled;
    public int personalMaxLifetimeSeconds = 7_776_000;
    public int personalMaxPerUser = 20;
    public Instant createdAt;

    public ApiName apiName() {
        return new ApiName(account, name);
    }
}
