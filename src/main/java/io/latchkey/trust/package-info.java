/** Trusted issuers of JWTs: their collection, their keys, and what a JWT from one proves. */
@NullMarked
package io.latchkey.trust;

import org.jspecify.annotations.NullMarked;
