package io.latchkey.query;

import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** Turns what a client wrote into the value that is bound for a field. */
sealed interface FieldType {
    /** What a valid value looks like, for error messages. */
    String expected();

    Optional<?> convert(Literal literal);

    /** Whether less and greater mean anything. */
    default boolean isOrdered() {
        return true;
    }

    /** Throws IllegalArgumentException if the text is not a value of this type. */
    default Object fromCursor(String text) {
        return convert(new Literal.Text(text)).orElseThrow(IllegalArgumentException::new);
    }

    private static Optional<String> text(Literal literal) {
        return literal instanceof Literal.Text text ? Optional.of(text.value()) : Optional.empty();
    }

    record Characters() implements FieldType {
        @Override
        public String expected() {
            return "a quoted string";
        }

        @Override
        public Optional<String> convert(Literal literal) {
            return text(literal).filter(Text::isStorable);
        }
    }

    /** Also takes its digits in quotes, as clients that build filters from strings write them. */
    record WholeNumber() implements FieldType {
        @Override
        public String expected() {
            return "a whole number";
        }

        @Override
        public Optional<Long> convert(Literal literal) {
            try {
                return literal instanceof Literal.Decimal decimal
                        ? Optional.of(decimal.value().longValueExact())
                        : text(literal).map(Long::parseLong);
            } catch (ArithmeticException | NumberFormatException e) {
                return Optional.empty();
            }
        }
    }

    record Flag() implements FieldType {
        @Override
        public String expected() {
            return "true or false";
        }

        @Override
        public Optional<Boolean> convert(Literal literal) {
            return literal instanceof Literal.Bool bool
                    ? Optional.of(bool.value())
                    : text(literal).filter(text -> text.matches("true|false")).map(Boolean::parseBoolean);
        }
    }

    record Timestamp() implements FieldType {
        private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
        private static final Instant LATEST = Instant.parse("+10001-01-01T00:00:00Z");

        @Override
        public String expected() {
            return "a quoted timestamp such as '2030-01-31T12:00:00Z'";
        }

        @Override
        public Optional<Instant> convert(Literal literal) {
            try {
                return text(literal).map(text -> Timestamps.parse("value", text));
            } catch (ProblemException e) {
                return Optional.empty();
            }
        }

        /** Keeps the database's microseconds, without which a row could be listed twice. */
        @Override
        public Object fromCursor(String text) {
            Instant instant = Instant.parse(text);
            if (instant.isBefore(EARLIEST) || instant.isAfter(LATEST)) {
                throw new IllegalArgumentException();
            }
            return instant;
        }
    }

    /** Text that is stored in another form, such as its hash. */
    record Derived(Function<String, ?> toStored) implements FieldType {
        @Override
        public String expected() {
            return "a quoted string";
        }

        @Override
        public Optional<?> convert(Literal literal) {
            return text(literal).map(toStored);
        }

        @Override
        public boolean isOrdered() {
            return false;
        }
    }
}
