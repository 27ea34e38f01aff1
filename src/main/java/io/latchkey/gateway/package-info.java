/** The doors through which the gate protects other people's APIs: the proxy, forward-auth and introspection. */
@NullMarked
package io.latchkey.gateway;

import org.jspecify.annotations.NullMarked;
