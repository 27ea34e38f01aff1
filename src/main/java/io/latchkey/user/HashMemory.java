package io.latchkey.user;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The working memory of Argon2 in Java, kept from one hash to the next. A hash fills most of a small young generation, so
 * fresh memory would cost more in garbage collection than the hash itself. Bouncy Castle wipes each block as it hands it back.
 *
 * <p>The pool is reached by reflection. A server that is built around a Java provider gets the Bouncy Castle that Quarkus
 * names, which has no pool, and must work all the same.
 */
final class HashMemory {
    private record PoolApi(Constructor<?> create, Method attach) {}

    private final @Nullable PoolApi api = findPoolApi();
    private final int maxKib;
    private @Nullable Object pool;
    private boolean used;

    HashMemory(int maxKib) {
        this.maxKib = maxKib;
    }

    /** Makes the hash with these settings use the kept memory. */
    synchronized void lendTo(Argon2Parameters.Builder settings) {
        if (api == null) {
            return;
        }
        used = true;
        try {
            if (pool == null) {
                // A block is one KiB.
                pool = api.create.newInstance(maxKib);
            }
            api.attach.invoke(settings, pool);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Bouncy Castle has changed how Argon2 takes a pool", e);
        }
    }

    /** Leaves the memory to the garbage collector if no hash has started since the last call. */
    synchronized void releaseIfIdle() {
        if (!used) {
            pool = null;
        }
        used = false;
    }

    private static @Nullable PoolApi findPoolApi() {
        String generator = Argon2BytesGenerator.class.getName();
        try {
            return new PoolApi(
                    Class.forName(generator + "$FixedBlockPool").getConstructor(int.class),
                    Argon2Parameters.Builder.class.getMethod("withBlockPool", Class.forName(generator + "$BlockPool")));
        } catch (ClassNotFoundException | NoSuchMethodException tooOld) {
            return null;
        }
    }
}
