package io.latchkey.legacy.apikeys;

import io.latchkey.api.ApiName;

/** An API, and the number by which the vendor's clients know it. */
record Project(long ident, ApiName name) {}
