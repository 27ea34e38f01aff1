package io.latchkey.user;

import org.bouncycastle.crypto.generators.Argon2BytesGenerator.BlockPool;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator.FixedBlockPool;
import org.jspecify.annotations.Nullable;

/**
 * Argon2's working memory, kept from one hash to the next. A hash is larger than a small young generation, so fresh memory
 * would cost more in garbage collection than the hash itself. Bouncy Castle wipes each block as it hands it back.
 */
final class HashMemory {
    private final int maxKib;
    private @Nullable BlockPool pool;
    private boolean used;

    HashMemory(int maxKib) {
        this.maxKib = maxKib;
    }

    synchronized BlockPool pool() {
        used = true;
        if (pool == null) {
            // A block is one KiB.
            pool = new FixedBlockPool(maxKib);
        }
        return pool;
    }

    /** Leaves the memory to the garbage collector if no hash has started since the last call. */
    synchronized void releaseIfIdle() {
        if (!used) {
            pool = null;
        }
        used = false;
    }
}
