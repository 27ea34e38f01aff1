package io.latchkey.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** Places for a test run's files. */
public final class Scratch {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final Path ROOT = createRoot();

    private Scratch() {}

    /** A new directory, deleted after the run. Other accounts can reach it, as servers that drop root must. */
    public static Path directory(String name) {
        try {
            return Files.createDirectory(ROOT.resolve(name + "-" + COUNT.incrementAndGet()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A file under target/it-logs, which outlives the run. */
    static Path logFile(String name) {
        try {
            Path logs = Files.createDirectories(Path.of("target", "it-logs").toAbsolutePath());
            return logs.resolve(name + "-" + ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet() + ".log");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path createRoot() {
        try {
            Path root = Files.createTempDirectory("latchkey-test-").toRealPath();
            root.toFile().setExecutable(true, false);
            Reaper.deleteAtExit(root);
            return root;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
