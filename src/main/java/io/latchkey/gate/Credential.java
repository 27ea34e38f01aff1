package io.latchkey.gate;

import io.latchkey.spi.Secret;

/** What a request presented. Reading it is apart from checking it. */
public sealed interface Credential {

    /** How a credential came, which an API's settings may forbid. */
    enum Kind {
        HEADER,
        URL,
        BASIC
    }

    /** A token's value. */
    record Token(Secret value, Kind kind) implements Credential {}

    /** A name and password, in NFC. */
    record Basic(String name, Secret password) implements Credential {}

    /** Nothing, or nothing that can be read. */
    record Unusable(String cause) implements Credential {}
}
