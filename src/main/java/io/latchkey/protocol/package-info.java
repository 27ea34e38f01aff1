/** The token protocol's own endpoints, such as {@code @authentication} and {@code @whoami}. */
@NullMarked
package io.latchkey.protocol;

import org.jspecify.annotations.NullMarked;
