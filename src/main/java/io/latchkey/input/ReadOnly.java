package io.latchkey.input;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** A field that Latchkey sets. A client may send it back as it read it, but cannot change it. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ReadOnly {
    /** If so, any value is ignored: a stale one must not stop a client from disabling a token that is in use. */
    boolean changesByItself() default false;
}
