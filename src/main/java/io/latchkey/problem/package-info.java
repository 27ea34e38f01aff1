/** The catalogue of errors and their wire form. */
@NullMarked
package io.latchkey.problem;

import org.jspecify.annotations.NullMarked;
