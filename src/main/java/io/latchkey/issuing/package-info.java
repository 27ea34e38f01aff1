/** Turns a verified identity into a token, however that identity was verified. */
@NullMarked
package io.latchkey.issuing;

import org.jspecify.annotations.NullMarked;
