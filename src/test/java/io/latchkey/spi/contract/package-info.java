/** The tests that every authentication provider must pass; published as the jar with classifier "contract". */
@NullMarked
package io.latchkey.spi.contract;

import org.jspecify.annotations.NullMarked;
