/** An API's named filters. */
@NullMarked
package io.latchkey.filter;

import org.jspecify.annotations.NullMarked;
