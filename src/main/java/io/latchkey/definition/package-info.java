/** An API as one document: reading it, applying it, and writing it out. */
@NullMarked
package io.latchkey.definition;

import org.jspecify.annotations.NullMarked;
