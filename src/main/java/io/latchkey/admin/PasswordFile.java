package io.latchkey.admin;

import io.latchkey.spi.Secret;
import io.quarkus.runtime.configuration.ConfigurationException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Where the first administrator's password goes when the operator has not chosen one. */
final class PasswordFile {
    private PasswordFile() {}

    /** Replaces the file in one step. Nobody but its owner can read it at any moment. */
    static Path write(Path dataDir, Secret password) {
        Path file = dataDir.resolve("admin-password").toAbsolutePath().normalize();
        try {
            Files.createDirectories(dataDir);
            // A temporary file is created with mode 600.
            Path draft = Files.createTempFile(dataDir, "admin-password", ".new");
            Files.writeString(draft, password.reveal() + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ConfigurationException("Cannot write the administrator's password to " + file + " (" + e
                    + "). Set LATCHKEY_ADMIN_PASSWORD, or make LATCHKEY_DATA_DIR writable.");
        }
    }
}
