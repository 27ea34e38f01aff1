/** The installed authentication providers. The subpackages hold those that ship with Latchkey. */
@NullMarked
package io.latchkey.provider;

import org.jspecify.annotations.NullMarked;
