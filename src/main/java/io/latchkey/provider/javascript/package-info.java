/** Runs Live API Creator's JavaScript authentication providers in a sandbox. */
@NullMarked
package io.latchkey.provider.javascript;

import org.jspecify.annotations.NullMarked;
