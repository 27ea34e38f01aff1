/** The management API, and the first start that makes it usable. */
@NullMarked
package io.latchkey.admin;

import org.jspecify.annotations.NullMarked;
