/** Who used an API and when: the counts, their queries, and the access log. */
@NullMarked
package io.latchkey.usage;

import org.jspecify.annotations.NullMarked;
