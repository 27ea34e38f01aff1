package io.latchkey.api;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.DynamicUpdate;

/** A stored named filter. */
@Entity
@Table(name = "named_filter")
@DynamicUpdate
public class FilterEntity extends PanacheEntityBase {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    public Long id;

    public long apiId;
    public String name;
    public String filter;

    /** The filter that every API starts with. */
    static FilterEntity byName(long apiId) {
        var byName = new FilterEntity();
        byName.apiId = apiId;
        byName.name = "byName";
        byName.filter = "like_uc(name:{name})";
        return byName;
    }
}
