package io.latchkey.role;

import io.latchkey.database.NumberedEntity;
import io.latchkey.grant.Grant;
import io.latchkey.limit.Limit;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.List;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** A stored role. */
@Entity
@Table(name = "api_role")
@DynamicUpdate
public class RoleEntity extends NumberedEntity {
    public long apiId;
    public String name = "";
    public @Nullable String description;

    @JdbcTypeCode(SqlTypes.JSON)
    public List<Grant> grants = List.of();

    @JdbcTypeCode(SqlTypes.JSON)
    public List<Limit> limits = List.of();
}
