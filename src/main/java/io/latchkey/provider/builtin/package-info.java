/** The provider for users that Latchkey stores itself. */
@NullMarked
package io.latchkey.provider.builtin;

import org.jspecify.annotations.NullMarked;
