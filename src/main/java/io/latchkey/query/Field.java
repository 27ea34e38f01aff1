package io.latchkey.query;

import java.util.function.Function;

/**
 * A name that clients may filter and sort by, and the HQL it stands for. In that HQL the listed entity is {@code e}.
 * Only this HQL, never a client's text, becomes part of a query.
 */
public final class Field {
    private final String name;
    private final String hql;
    private final FieldType type;
    private final boolean nullable;
    private final boolean sortable;

    private Field(String name, String hql, FieldType type, boolean nullable, boolean sortable) {
        this.name = name;
        this.hql = hql;
        this.type = type;
        this.nullable = nullable;
        this.sortable = sortable;
    }

    public static Field text(String name, String hql) {
        return new Field(name, hql, new FieldType.Characters(), false, true);
    }

    /** Bound as a {@code Long}. */
    public static Field integer(String name, String hql) {
        return new Field(name, hql, new FieldType.WholeNumber(), false, true);
    }

    public static Field flag(String name, String hql) {
        return new Field(name, hql, new FieldType.Flag(), false, true);
    }

    public static Field timestamp(String name, String hql) {
        return new Field(name, hql, new FieldType.Timestamp(), false, true);
    }

    /** Text that can only be tested for equality, because what is stored is computed from it. */
    public static Field derived(String name, String hql, Function<String, ?> toStored) {
        return new Field(name, hql, new FieldType.Derived(toStored), false, false);
    }

    /** Must be set when the value can be null, or negations and later pages would miss those rows. */
    public Field nullable() {
        return new Field(name, hql, type, true, sortable);
    }

    /** For long text: a sort value travels in the {@code next} URL. */
    public Field unsortable() {
        return new Field(name, hql, type, nullable, false);
    }

    public String name() {
        return name;
    }

    String hql() {
        return hql;
    }

    FieldType type() {
        return type;
    }

    boolean isNullable() {
        return nullable;
    }

    boolean isSortable() {
        return sortable;
    }
}
