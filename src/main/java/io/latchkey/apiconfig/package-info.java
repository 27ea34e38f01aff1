/** APIs and their provider settings, as administrators edit them. Checks read them through the package {@code api}. */
@NullMarked
package io.latchkey.apiconfig;

import org.jspecify.annotations.NullMarked;
