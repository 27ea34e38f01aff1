/** Values as clients send and receive them: text, JSON, timestamps, globals and addresses. */
@NullMarked
package io.latchkey.wire;

import org.jspecify.annotations.NullMarked;
