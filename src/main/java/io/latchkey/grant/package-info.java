/** What a role allows: permissions, patterns, and the request paths that they are matched against. */
@NullMarked
package io.latchkey.grant;

import org.jspecify.annotations.NullMarked;
