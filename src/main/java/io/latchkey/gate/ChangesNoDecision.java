package io.latchkey.gate;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a management write that no replica can have cached anything about, such as creating a token. Its reply is
 * sent at once; every other write's waits until all replicas have seen it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ChangesNoDecision {}
