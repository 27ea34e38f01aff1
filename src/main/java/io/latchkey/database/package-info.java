/** PostgreSQL: starting it, reaching it, and the change feed that keeps each replica's memory current. */
@NullMarked
package io.latchkey.database;

import org.jspecify.annotations.NullMarked;
