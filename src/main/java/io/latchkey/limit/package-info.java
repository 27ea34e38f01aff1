/** Rate limits and quotas that are exact across replicas. docs/limits.md says why they are. */
@NullMarked
package io.latchkey.limit;

import org.jspecify.annotations.NullMarked;
