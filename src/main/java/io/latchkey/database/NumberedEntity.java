package io.latchkey.database;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;

/** A row whose id the database assigns. */
@MappedSuperclass
public abstract class NumberedEntity extends PanacheEntityBase {
    @SuppressWarnings("NullAway.Init") // Hibernate sets it.
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    public Long id;
}
