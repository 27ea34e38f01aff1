/** Reads the three forms of a Live API Creator export into one model. */
@NullMarked
package io.latchkey.legacy.export;

import org.jspecify.annotations.NullMarked;
