/** Structured filters, sort orders and keyset paging over any entity, with every value bound. */
@NullMarked
package io.latchkey.query;

import org.jspecify.annotations.NullMarked;
