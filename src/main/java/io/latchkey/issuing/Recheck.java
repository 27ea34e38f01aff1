package io.latchkey.issuing;

import io.latchkey.token.TokenEntity;

/** Makes sure, as a token is issued, that the proof behind it still holds. It refuses by throwing. */
@FunctionalInterface
public interface Recheck {
    /**
     * Runs in the issuing transaction, under the lock that every ending of tokens waits for. So a change either is seen
     * here, or finds the new token. It may add to the token what its kind of proof needs later.
     */
    void run(TokenEntity draft);
}
