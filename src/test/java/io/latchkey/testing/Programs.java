package io.latchkey.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/** Outside programs. A missing one skips the test with a reason, except in CI, where it fails it. */
public final class Programs {
    private static final Duration DEFAULT_LIMIT = Duration.ofMinutes(2);

    private Programs() {}

    /** How a program ended, and what it printed on both streams. */
    public record Result(int exitCode, String output) {
        /** The output, after checking that the program succeeded. */
        public String successfulOutput() {
            if (exitCode != 0) {
                throw new AssertionError("Exit code " + exitCode + ":\n" + output);
            }
            return output;
        }
    }

    /** Finds a program on the PATH, or where Debian keeps servers. */
    public static Path require(String name) {
        String path = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        return Stream.of(path.split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> missing(name + " is not installed"));
    }

    /** The directory src/test/node/{name}, with its packages installed as its lock file names them. */
    public static Path nodeProject(String name) {
        require("node");
        Path project = Path.of("src", "test", "node", name).toAbsolutePath();
        return Exclusive.run("npm-" + name, () -> {
            if (!isInstalled(project)) {
                String npm = require("npm").toString();
                run(Duration.ofMinutes(10), project, Map.of(), npm, "ci", "--no-audit", "--no-fund")
                        .successfulOutput();
            }
            return project;
        });
    }

    private static boolean isInstalled(Path project) throws IOException {
        // npm writes this file last.
        Path receipt = project.resolve("node_modules/.package-lock.json");
        FileTime wanted = Files.getLastModifiedTime(project.resolve("package-lock.json"));
        return Files.exists(receipt) && Files.getLastModifiedTime(receipt).compareTo(wanted) >= 0;
    }

    public static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    public static Result run(String... command) {
        return run(DEFAULT_LIMIT, command);
    }

    public static Result run(Duration limit, String... command) {
        return run(limit, Path.of("."), Map.of(), command);
    }

    public static Result run(Path directory, Map<String, String> environment, String... command) {
        return run(DEFAULT_LIMIT, directory, environment, command);
    }

    public static Result run(Duration limit, Path directory, Map<String, String> environment, String... command) {
        Child child = start(directory, environment, command);
        return new Result(child.awaitExit(limit), child.log());
    }

    /** Starts a server, which must stay in the foreground. */
    public static Child start(String... command) {
        return start(Path.of("."), Map.of(), command);
    }

    public static Child start(Path directory, Map<String, String> environment, String... command) {
        var builder = new ProcessBuilder(List.of(command)).directory(directory.toFile());
        // A developer's own settings must not point a test at their database.
        builder.environment().keySet().removeIf(name -> name.matches("(LATCHKEY|QUARKUS)_.*"));
        builder.environment().putAll(environment);
        return new Child(Path.of(command[0]).getFileName().toString(), builder);
    }

    /** What to throw when this machine lacks something that a test needs. */
    public static RuntimeException missing(String reason) {
        if ("true".equals(System.getenv("CI"))) {
            return new IllegalStateException("CI may skip no test: " + reason);
        }
        System.err.println("SKIPPED: " + reason);
        return new TestAbortedException(reason);
    }
}
