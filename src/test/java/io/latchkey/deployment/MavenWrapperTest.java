package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A copy of mvnw on a PATH without Maven. Its curl serves a folder for each host, and reaches no network. */
class MavenWrapperTest {
    private static final String MIRROR = "dlcdn.apache.org";
    private static final String ARCHIVE = "archive.apache.org";

    private final Path home = Scratch.directory("mvnw");

    @BeforeEach
    void prepare() throws IOException, NoSuchAlgorithmException {
        script("bin/curl", """
                while [ $# -gt 1 ]; do [ "$1" != -o ] || output=$2; shift; done
                host=${1#https://}; host=${host%%/*}
                echo "$host" >>"$HOME/asked"
                cp "$HOME/$host/${1##*/}" "$output" 2>/dev/null
                """);
        String checksum = Files.exists(Path.of("/usr/bin/sha512sum")) ? "sha512sum" : "shasum";
        for (String tool : ("cp cut dirname gzip mkdir mktemp mv rm sed tar tr " + checksum).split(" ", -1)) {
            Files.createSymbolicLink(home.resolve("bin").resolve(tool), Programs.require(tool));
        }
        script("apache-maven-9/bin/mvn", "echo \"Maven ran $*\"");
        Programs.run(home, Map.of(), "tar", "-czf", "maven.tar.gz", "apache-maven-9")
                .successfulOutput();
        byte[] digest = MessageDigest.getInstance("SHA-512").digest(Files.readAllBytes(home.resolve("maven.tar.gz")));
        Files.writeString(
                Files.createDirectory(home.resolve(".mvn")).resolve("maven.properties"),
                "version=9\nsha512=" + HexFormat.of().formatHex(digest) + "\n");
        Files.copy(Path.of("mvnw"), home.resolve("mvnw"));
    }

    @Test
    void asksOnlyTheMirrorWhenThatHasTheVersionAndOnlyOnce() throws IOException {
        Files.copy(home.resolve("maven.tar.gz"), downloadAt(MIRROR));

        assertThat(run().successfulOutput()).endsWith("Maven ran verify\n");
        assertThat(run().successfulOutput()).isEqualTo("Maven ran verify\n");
        assertThat(hostsAsked()).containsExactly(MIRROR);
    }

    @Test
    void fallsBackToTheArchive() throws IOException {
        Files.copy(home.resolve("maven.tar.gz"), downloadAt(ARCHIVE));

        assertThat(run().successfulOutput()).endsWith("Maven ran verify\n");
        assertThat(hostsAsked()).containsExactly(MIRROR, ARCHIVE);
    }

    @Test
    void refusesAnotherFile() throws IOException {
        Files.writeString(downloadAt(MIRROR), "something else");

        Programs.Result result = run();

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.output()).contains("does not match the checksum");
    }

    private Programs.Result run() {
        var environment = Map.of("PATH", home + "/bin", "HOME", home.toString(), "MAVEN_USER_HOME", home + "/.m2");
        return Programs.run(home, environment, "/bin/sh", "mvnw", "verify");
    }

    private Path downloadAt(String host) throws IOException {
        return Files.createDirectory(home.resolve(host)).resolve("apache-maven-9-bin.tar.gz");
    }

    private List<String> hostsAsked() throws IOException {
        return Files.readAllLines(home.resolve("asked"));
    }

    private void script(String name, String text) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, "#!/bin/sh\n" + text).toFile().setExecutable(true))
                .isTrue();
    }
}
