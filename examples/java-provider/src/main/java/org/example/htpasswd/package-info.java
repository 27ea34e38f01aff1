/** An example of an authentication provider. */
@NullMarked
package org.example.htpasswd;

import org.jspecify.annotations.NullMarked;
