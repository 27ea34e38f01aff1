/** Checks a name and password: the throttle, the call to the provider, and the cache for HTTP Basic. */
@NullMarked
package io.latchkey.signon;

import org.jspecify.annotations.NullMarked;
