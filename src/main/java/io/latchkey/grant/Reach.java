package io.latchkey.grant;

/** How far below its path a request can act. */
public enum Reach {
    SELF,
    CHILDREN,
    ALL_BELOW
}
