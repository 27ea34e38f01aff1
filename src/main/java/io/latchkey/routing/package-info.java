/** Sends each request to its door, or on to JAX-RS. */
@NullMarked
package io.latchkey.routing;

import org.jspecify.annotations.NullMarked;
