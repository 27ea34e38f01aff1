/** A durable PostgreSQL that runs as a child of this process, in the data directory. */
@NullMarked
package io.latchkey.database.embedded;

import org.jspecify.annotations.NullMarked;
