/** Turning a name and password into a token, and what a token's holder may do with it: revalidate and disable. */
@NullMarked
package io.latchkey.signon;

import org.jspecify.annotations.NullMarked;
