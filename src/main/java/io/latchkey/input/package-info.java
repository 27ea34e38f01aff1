/** Turns the JSON of a management request into a typed record, and says exactly where a fault is. */
@NullMarked
package io.latchkey.input;

import org.jspecify.annotations.NullMarked;
