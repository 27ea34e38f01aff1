/** Starts the packaged product and the programs around it, for black-box tests. */
package io.latchkey.testing;
