package io.latchkey.grant;

/** How far below its path a request can act. */
public enum Reach {
    /** Not a fixed reach: a grant anywhere at or below the path will do. */
    SOMEWHERE,
    SELF,
    CHILDREN,
    ALL_BELOW
}
