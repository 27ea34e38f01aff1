package io.latchkey.filter;

import io.latchkey.database.NumberedEntity;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import org.hibernate.annotations.DynamicUpdate;

/** A stored named filter. */
@Entity
@Table(name = "named_filter")
@DynamicUpdate
public class FilterEntity extends NumberedEntity {
    public long apiId;
    public String name;
    public String filter;
}
