/** Signs users on against an LDAP directory: search for the entry, then bind as it. */
@NullMarked
package io.latchkey.provider.ldap;

import org.jspecify.annotations.NullMarked;
