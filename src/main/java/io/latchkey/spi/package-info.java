/** What an authentication provider compiles against: the JDK and the JSpecify annotations, nothing else. */
@NullMarked
package io.latchkey.spi;

import org.jspecify.annotations.NullMarked;
