/** The demo API, {@code default/demo}, which exists when {@code LATCHKEY_DEMO} is true. */
@NullMarked
package io.latchkey.demo;

import org.jspecify.annotations.NullMarked;
