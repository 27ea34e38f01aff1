package io.latchkey.input;

import io.latchkey.wire.Text;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.jspecify.annotations.Nullable;

/** Text of some kind that PostgreSQL can store. Null passes. */
@Constraint(validatedBy = ValidText.Check.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.TYPE_USE})
public @interface ValidText {
    Kind value();

    String message() default "";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};

    /** What the text is for. */
    enum Kind {
        /** One short line by which a URL addresses an item. It is stored as {@link Text#normalize} gives it. */
        NAME(Text.MAX_NAME),
        /** Short, and without control characters. */
        LINE(Text.MAX_NAME),
        SHORT(Text.MAX_NAME),
        URL(2048),
        LONG(4096),
        UNLIMITED(Integer.MAX_VALUE);

        private final int maxLength;

        Kind(int maxLength) {
            this.maxLength = maxLength;
        }

        /** The result becomes a message template, so it must never quote the text. */
        @Nullable
        String fault(@Nullable String text) {
            if (text == null) {
                return null;
            }
            if ((this == NAME || this == LINE) && Text.hasControl(text)) {
                return "must not hold control characters";
            }
            if (this == NAME) {
                return nameFault(text);
            }
            if (Text.length(text) > maxLength) {
                return "must be at most " + maxLength + " characters";
            }
            return Text.isStorable(text) ? null : "must be text without NUL or unpaired surrogates";
        }

        private static @Nullable String nameFault(String name) {
            if (name.isBlank()) {
                return "is required";
            }
            // Clients and servers remove such a segment from a path, even when it is percent-encoded.
            if (name.equals(".") || name.equals("..")) {
                return "cannot be . or ..";
            }
            // A sign-on refuses an identifier that has Unicode's line or paragraph separator.
            if (name.indexOf(0x2028) >= 0 || name.indexOf(0x2029) >= 0) {
                return "must be on one line";
            }
            return Text.fault(name, Text.MAX_NAME);
        }
    }

    /** Reports the fault that the kind finds. */
    class Check implements ConstraintValidator<ValidText, String> {
        private Kind kind = Kind.UNLIMITED;

        @Override
        public void initialize(ValidText constraint) {
            kind = constraint.value();
        }

        @Override
        public boolean isValid(@Nullable String text, ConstraintValidatorContext context) {
            String fault = kind.fault(text);
            if (fault != null) {
                context.disableDefaultConstraintViolation();
                context.buildConstraintViolationWithTemplate(fault).addConstraintViolation();
            }
            return fault == null;
        }
    }
}
