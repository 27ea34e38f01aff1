package io.latchkey.provider;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

/** A copy of examples/java-provider with a faulty provider added, built by Maven against the jars of this build. */
record ExampleBuild(Path jar, String output) {
    private static final Path EXAMPLE = Path.of("examples/java-provider");

    static ExampleBuild run() throws IOException {
        Path project = Scratch.directory("example");
        copy(EXAMPLE.resolve("pom.xml"), project.resolve("pom.xml"));
        try (Stream<Path> files = Files.walk(EXAMPLE.resolve("src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                copy(file, project.resolve(EXAMPLE.relativize(file)));
            }
        }
        copy(
                Path.of("src/test/resources/providers/FaultyProvider.java"),
                project.resolve("src/main/java/org/example/faulty/FaultyProvider.java"));

        String output = Programs.run(
                        Duration.ofMinutes(10),
                        project,
                        Map.of(
                                "JAVA_HOME",
                                System.getProperty("java.home"),
                                "MAVEN_OPTS",
                                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms512m"),
                        Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                        "--batch-mode",
                        "-Dmaven.repo.local=" + install(),
                        "-Dmaven.repo.local.tail=" + System.getProperty("localRepository"),
                        "package")
                .successfulOutput();
        return new ExampleBuild(project.resolve("target/quarkus-app/quarkus-run.jar"), output);
    }

    /** Does what {@code mvnw install} would, but in a repository that is read before the developer's own. */
    private static Path install() throws IOException {
        String version = System.getProperty("latchkey.version");
        String name = "latchkey-" + version;
        Path repository = Path.of("target/example-repository").toAbsolutePath();
        Path artifacts = repository.resolve("io/latchkey/latchkey").resolve(version);
        copy(Path.of("pom.xml"), artifacts.resolve(name + ".pom"));
        copy(Path.of("target", name + ".jar"), artifacts.resolve(name + ".jar"));
        copy(Path.of("target", name + "-contract.jar"), artifacts.resolve(name + "-contract.jar"));
        return repository;
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to.getParent());
        Files.copy(from, to, REPLACE_EXISTING);
    }
}
