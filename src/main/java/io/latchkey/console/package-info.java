/** Serves the web console: static files that call the management API. */
@NullMarked
package io.latchkey.console;

import org.jspecify.annotations.NullMarked;
