/** As much of Live API Creator's admin endpoint as its token clients need. */
@NullMarked
package io.latchkey.legacy.apikeys;

import org.jspecify.annotations.NullMarked;
