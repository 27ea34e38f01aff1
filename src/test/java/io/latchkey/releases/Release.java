package io.latchkey.releases;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** An earlier release. It is built from this repository's history once, and kept in ~/.cache/latchkey/releases. */
public record Release(String version, String commit) {
    /** For {@code @MethodSource}. */
    public static final String ALL = "io.latchkey.releases.Release#all";

    public static List<Release> all() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/releases.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.strip().split("\\s+", 2))
                .map(fields -> new Release(fields[0], fields[1]))
                .toList();
    }

    /** A server of this release. It runs as a jar even when the current version is tested as a native binary. */
    public ServerBuilder server() {
        return Server.builder().jar(target().resolve("quarkus-app/quarkus-run.jar"));
    }

    /** The Maven build directory of this release. */
    Path target() {
        String cacheHome = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        Path cache = cacheHome.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(cacheHome);
        Path home = cache.resolve("latchkey/releases").resolve(commit).toAbsolutePath();
        try {
            Files.createDirectories(home);
            // Test runs in other clones share the cache. Closing the channel releases the lock.
            try (FileChannel lock = FileChannel.open(home.resolve("lock"), CREATE, WRITE)) {
                lock.lock();
                if (!Files.exists(home.resolve("built"))) {
                    build(home);
                    Files.createFile(home.resolve("built"));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return home.resolve("target");
    }

    private void build(Path home) {
        String git = Programs.require("git").toString();
        if (Programs.run(git, "cat-file", "-e", commit + "^{commit}").exitCode() != 0) {
            throw Programs.missing("the git history lacks release " + version + "; fetch all of it");
        }
        String archive = Scratch.directory("release").resolve("source.tar").toString();
        Programs.run(git, "archive", "--output=" + archive, commit).successfulOutput();
        Programs.run(home, Map.of(), Programs.require("tar").toString(), "-xf", archive)
                .successfulOutput();
        Programs.run(
                        Duration.ofMinutes(10),
                        home,
                        Map.of(
                                "JAVA_HOME",
                                System.getProperty("java.home"),
                                "MAVEN_OPTS",
                                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms512m"),
                        Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                        "--batch-mode",
                        "-Dmaven.repo.local=" + System.getProperty("localRepository"),
                        "-DskipTests",
                        "-Dassembly.skipAssembly=true",
                        "package")
                .successfulOutput();
    }

    @Override
    public String toString() {
        return version;
    }
}
