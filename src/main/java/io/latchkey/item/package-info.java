/** The one routine that creates, changes and deletes the items of every management collection. */
@NullMarked
package io.latchkey.item;

import org.jspecify.annotations.NullMarked;
