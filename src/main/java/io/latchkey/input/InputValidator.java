package io.latchkey.input;

import io.latchkey.problem.Problem;
import jakarta.inject.Singleton;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Path;
import jakarta.validation.Validator;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs Bean Validation on a record, and turns its first violation into a 400 that names the field. */
@Singleton
public class InputValidator {
    private record Fault(String path, String message) {}

    /** A list comes before its elements, and element 2 before element 10. */
    private static final Comparator<Fault> FIRST = Comparator.<Fault>comparingInt(
                    fault -> fault.path().length())
            .thenComparing(Fault::path)
            .thenComparing(Fault::message);

    private final Validator validator;

    InputValidator(Validator validator) {
        this.validator = validator;
    }

    /**
     * Checks the fields that differ from {@code before}, or all if that is null. A provider or direct SQL may have
     * stored a value that breaks a rule, and that must not make a token impossible to disable.
     */
    public <T extends Record> void check(T wanted, @Nullable T before) {
        Set<ConstraintViolation<T>> violations = validator.validate(wanted);
        for (RecordField field : RecordField.of(wanted.getClass())) {
            if (before != null && Objects.equals(field.valueIn(before), field.valueIn(wanted))) {
                continue;
            }
            Optional<Fault> fault = violations.stream()
                    .filter(violation -> field.name()
                            .equals(violation
                                    .getPropertyPath()
                                    .iterator()
                                    .next()
                                    .getName()))
                    .map(violation -> new Fault(asJsonPath(violation.getPropertyPath()), violation.getMessage()))
                    .min(FIRST);
            if (fault.isPresent()) {
                throw Problem.badInput(fault.get().path(), fault.get().message())
                        .exception();
            }
        }
    }

    private static String asJsonPath(Path path) {
        return path.toString().replace(".<list element>", "");
    }
}
