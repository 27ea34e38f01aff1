package io.latchkey.trust;

import io.latchkey.api.IssuerFacts;
import io.latchkey.database.NumberedEntity;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** A stored issuer. A trigger ends its tokens when it changes whom it trusts. */
@Entity
@Table(name = "api_issuer")
@DynamicUpdate
public class IssuerEntity extends NumberedEntity {
    public long apiId;
    public String name = "";
    public String issuer = "";
    public String audience = "";
    public @Nullable String jwks;
    public @Nullable String jwksUri;
    public @Nullable String caCertificate;

    @JdbcTypeCode(SqlTypes.JSON)
    public List<IssuerFacts.Rule> rules = List.of();

    public String userClaim = "sub";

    @JdbcTypeCode(SqlTypes.JSON)
    public Map<String, String> globals = Map.of();

    public int tokenLifetimeSeconds = 900;
    public boolean singleUse;
}
