package io.latchkey.legacy.export;

import java.io.IOException;
import java.io.InputStream;

/** The bytes of a file, which can be read more than once so that they need not be held. */
@FunctionalInterface
interface Content {
    InputStream open() throws IOException;
}
