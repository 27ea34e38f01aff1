/** Who changed what, and who signed on. */
@NullMarked
package io.latchkey.audit;

import org.jspecify.annotations.NullMarked;
