package io.latchkey.database;

import jakarta.persistence.Column;
import jakarta.persistence.MappedSuperclass;

/** A row that holds a secret, or the hash of one. */
@MappedSuperclass
public abstract class EntityWithSecret extends NumberedEntity {
    /** How often the secret has changed. A trigger counts. */
    @Column(insertable = false, updatable = false)
    public long secretVersion;
}
