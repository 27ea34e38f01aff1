/** The password hashes of imported users, until their first sign-on. */
@NullMarked
package io.latchkey.legacy.password;

import org.jspecify.annotations.NullMarked;
