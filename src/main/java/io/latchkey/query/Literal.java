package io.latchkey.query;

import java.math.BigDecimal;

/** What stands after the colon in {@code equal(name:'ci')}. */
public sealed interface Literal {
    record Text(String value) implements Literal {
        /** A filter may look a token up by its value. */
        @Override
        public String toString() {
            return "Text[" + value.length() + " characters]";
        }
    }

    record Decimal(BigDecimal value) implements Literal {}

    record Bool(boolean value) implements Literal {}

    record Null() implements Literal {}

    /** A {@code {name}} in a named filter, replaced when the filter is run. */
    record Parameter(String name) implements Literal {}
}
