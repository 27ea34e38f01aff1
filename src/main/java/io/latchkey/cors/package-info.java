/** Which web pages may call an API from a browser. */
@NullMarked
package io.latchkey.cors;

import org.jspecify.annotations.NullMarked;
