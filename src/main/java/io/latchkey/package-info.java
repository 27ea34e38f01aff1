/** The program's entry point. */
@NullMarked
package io.latchkey;

import org.jspecify.annotations.NullMarked;
