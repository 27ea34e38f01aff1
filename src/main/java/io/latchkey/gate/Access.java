package io.latchkey.gate;

import io.latchkey.grant.Rights;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Who may call a resource method. A method that has no rule, on itself or its class, is refused to everyone. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Access {
    Rule value();

    /** The rules. {@code CREDENTIAL} and {@code GRANT} are for paths under {@code /rest/{account}/{api}/{version}}. */
    enum Rule {
        /** Anyone. */
        OPEN,
        /** Any valid credential of the API in the path. */
        CREDENTIAL,
        /** A credential of the API in the path whose roles grant the method on the rest of the path. */
        GRANT,
        /** A credential of {@code abl/admin} whose roles grant the method on the path below {@code /admin/v1}. */
        MANAGEMENT,
        /**
         * A credential of {@code abl/admin} whose roles grant the method anywhere. It is for a resource that spans APIs,
         * which must then keep to the caller's {@link Rights} itself.
         */
        SOME_MANAGEMENT
    }
}
