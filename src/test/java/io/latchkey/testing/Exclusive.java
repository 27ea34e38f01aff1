package io.latchkey.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Black-box tests run in several JVMs at once. These take turns at preparing the files that they share. */
final class Exclusive {
    private Exclusive() {}

    interface Work<T> {
        T run() throws IOException;
    }

    /** Waits until no other JVM works under this name. Calls do not nest. */
    static synchronized <T> T run(String name, Work<T> work) {
        try {
            Path file = Files.createDirectories(Path.of("target", "it-locks")).resolve(name);
            // Closing the channel releases the lock.
            try (FileChannel lock = FileChannel.open(file, CREATE, WRITE)) {
                lock.lock();
                return work.run();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
