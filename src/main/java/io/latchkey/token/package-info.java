/** Tokens: their values, their storage, and their look-up from memory. */
@NullMarked
package io.latchkey.token;

import org.jspecify.annotations.NullMarked;
