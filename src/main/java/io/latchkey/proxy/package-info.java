/** The door that carries allowed requests to an API's upstream, and the replies back. */
@NullMarked
package io.latchkey.proxy;

import org.jspecify.annotations.NullMarked;
