/** The OAuth endpoints: token introspection and revocation. */
@NullMarked
package io.latchkey.oauth;

import org.jspecify.annotations.NullMarked;
