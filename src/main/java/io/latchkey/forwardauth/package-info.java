/** The door at which a gateway, such as nginx, asks whether to let a request through. */
@NullMarked
package io.latchkey.forwardauth;

import org.jspecify.annotations.NullMarked;
