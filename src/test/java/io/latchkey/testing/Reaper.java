package io.latchkey.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A shell that waits on a pipe from this JVM and cleans up when the pipe closes. Unlike a shutdown
 * hook, it also works when the JVM is killed.
 */
final class Reaper {
    /** Keeps each pipe reachable; the garbage collector would close it. */
    private static final Set<Process> ARMED = ConcurrentHashMap.newKeySet();

    private final Process shell;

    private Reaper(String cleanUp, Object argument) {
        String script = "trap '' HUP INT TERM; read -r line || { " + cleanUp + "; }";
        try {
            shell = File.separatorChar != '/'
                    ? null
                    : new ProcessBuilder("sh", "-c", script, "reaper", argument.toString())
                            .redirectErrorStream(true)
                            .redirectOutput(Redirect.DISCARD)
                            .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (shell != null) {
            ARMED.add(shell);
        }
    }

    /** SIGTERM first, so that a master process takes its workers along. */
    static void watch(Process process) {
        var reaper = new Reaper(
                "kill $1; for i in 1 2 3 4 5; do sleep 0.2; kill -0 $1 || exit; done; kill -KILL $1", process.pid());
        var unused = process.onExit().thenRun(reaper::disarm);
    }

    static Reaper ofPostgresIn(Path dataDir) {
        return new Reaper("kill -QUIT $(head -n 1 \"$1/postgres/postmaster.pid\")", dataDir);
    }

    static void deleteAtExit(Path directory) {
        var unused = new Reaper("sleep 2; rm -rf \"$1\"", directory);
    }

    void disarm() {
        if (shell != null && ARMED.remove(shell)) {
            try (var pipe = shell.getOutputStream()) {
                pipe.write('\n');
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
