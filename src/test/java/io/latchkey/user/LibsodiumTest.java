package io.latchkey.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.spi.Secret;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class LibsodiumTest {
    @TempDir
    Path directory;

    @Test
    void replicasWithAndWithoutItReadEachOthersHashes() {
        Libsodium library = Libsodium.load(directory).orElseThrow();
        var inC = new PasswordHasher(Optional.of(1), () -> Optional.of(library));
        var inJava = new PasswordHasher(Optional.of(1), Optional::empty);

        for (String text : List.of("", "a\0b", "Zoë 日本 🔑", "x".repeat(4000))) {
            Secret password = Secret.of(text);
            String hash = inJava.hash(password);
            assertThat(inC.verify(hash, password)).isTrue();
            assertThat(inC.verify(hash, Secret.of(text + "\0"))).isFalse();
            assertThat(inJava.verify(inC.hash(password), password)).isTrue();
        }
    }

    @Test
    void loadingLeavesNothingBehind() {
        assertThat(Libsodium.load(directory)).isPresent();

        assertThat(directory).isEmptyDirectory();
        assertThat(System.getProperty("jna.tmpdir")).isNull();
    }

    @Test
    void aDirectoryThatCannotBeUsedIsNoError() {
        assertThat(Libsodium.load(directory.resolve("missing"))).isEmpty();
    }

    @Test
    void aFailureIsNeverTakenForAHash() {
        Libsodium library = Libsodium.load(directory).orElseThrow();

        assertThatThrownBy(() -> library.argon2id(new byte[1], new byte[16], 1, 2, 32))
                .hasMessageContaining("could not be hashed");
        assertThatThrownBy(() -> library.argon2id(new byte[1], new byte[8], 64, 2, 32))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
