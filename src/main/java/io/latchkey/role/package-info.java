/** An API's roles, as administrators edit them. */
@NullMarked
package io.latchkey.role;

import org.jspecify.annotations.NullMarked;
