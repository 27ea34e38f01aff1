package io.latchkey.issuing;

import org.jspecify.annotations.Nullable;

/**
 * The moment before a caller's proof was examined. A token is issued only if nothing has ended that caller's sign-ons
 * since then.
 *
 * @param snapshot PostgreSQL's record of what had committed
 * @param ownTransaction a later transaction of the same request, which does not count against it
 */
public record Checkpoint(String snapshot, @Nullable String ownTransaction) {}
