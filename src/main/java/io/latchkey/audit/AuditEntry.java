package io.latchkey.audit;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One row of the audit trail. */
@Entity
@Table(name = "audit")
public class AuditEntry extends PanacheEntityBase {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    public Long id;

    public Instant at;
    public String actor;
    public @Nullable String address;
    public String action;
    public @Nullable String api;
    public @Nullable String target;
    /** {@code success} or {@code failure}. */
    public String outcome;
    /** For an edit, the names of the fields; never their values. */
    public @Nullable String detail;
}
