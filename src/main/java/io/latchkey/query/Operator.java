package io.latchkey.query;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How a field is compared with a value. */
public enum Operator {
    EQUAL("="),
    NOTEQUAL("<>"),
    LESS("<"),
    LESSEQUAL("<="),
    GREATER(">"),
    GREATEREQUAL(">="),
    LIKE("like"),
    NOTLIKE("not like");

    private final String hql;

    Operator(String hql) {
        this.hql = hql;
    }

    static Optional<Operator> named(String word) {
        return Arrays.stream(values()).filter(each -> each.word().equals(word)).findFirst();
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    String hql() {
        return hql;
    }

    boolean isEquality() {
        return this == EQUAL || this == NOTEQUAL;
    }

    boolean isPattern() {
        return this == LIKE || this == NOTLIKE;
    }

    boolean isNegation() {
        return this == NOTEQUAL || this == NOTLIKE;
    }
}
