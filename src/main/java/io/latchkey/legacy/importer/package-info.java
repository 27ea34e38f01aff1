/** Turns an export into an API, without ever allowing more than the vendor did. */
@NullMarked
package io.latchkey.legacy.importer;

import org.jspecify.annotations.NullMarked;
