/** What an API's own users get: their personal tokens at {@code @keys}, and the page for them at {@code @portal}. */
@NullMarked
package io.latchkey.portal;

import org.jspecify.annotations.NullMarked;
