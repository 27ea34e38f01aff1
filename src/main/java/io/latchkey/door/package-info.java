/** What the doors outside JAX-RS share: reading a request as a back end might, and staying on the event loop. */
@NullMarked
package io.latchkey.door;

import org.jspecify.annotations.NullMarked;
