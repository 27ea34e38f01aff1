/** An API's settings, roles and grants. */
@NullMarked
package io.latchkey.api;

import org.jspecify.annotations.NullMarked;
