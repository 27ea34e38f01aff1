/** Built-in users and their password hashes. */
@NullMarked
package io.latchkey.user;

import org.jspecify.annotations.NullMarked;
