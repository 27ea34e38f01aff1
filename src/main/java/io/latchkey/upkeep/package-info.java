/** Jobs that repeat in the background. */
@NullMarked
package io.latchkey.upkeep;

import org.jspecify.annotations.NullMarked;
