/** The one decision on a request, and its door for JAX-RS resources. */
@NullMarked
package io.latchkey.gate;

import org.jspecify.annotations.NullMarked;
