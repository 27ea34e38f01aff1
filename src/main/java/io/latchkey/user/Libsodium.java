package io.latchkey.user;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import io.latchkey.problem.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jboss.logging.Logger;

/** Argon2id in C, which is several times quicker than in Java. It takes only one lane and one length of salt. */
final class Libsodium {
    static final int SALT_BYTES = 16;

    private static final Logger LOG = Logger.getLogger(Libsodium.class);
    private static final String RESOURCE = "/linux64/libsodium.so";
    private static final String JNA_DIRECTORY = "jna.tmpdir";
    private static final int ALG_ARGON2ID13 = 2;

    private final Function pwhash;

    private Libsodium(NativeLibrary library) {
        // This also picks the code for the processor.
        if (library.getFunction("sodium_init").invokeInt(new Object[0]) < 0) {
            throw new IllegalStateException("sodium_init failed");
        }
        pwhash = library.getFunction("crypto_pwhash");
    }

    /** Empty on another platform than x86-64 Linux with glibc, or if no library can be run from that directory. */
    static Optional<Libsodium> load(Path temporaryDirectory) {
        try {
            return suitsPlatform() ? Optional.of(new Libsodium(unpackAndOpen(temporaryDirectory))) : Optional.empty();
        } catch (IOException | RuntimeException | Error e) {
            // JNA throws a plain Error if it finds another version's library.
            LOG.warnf(
                    "Passwords are hashed in Java, which is slower, because libsodium could not be loaded from %s."
                            + " That directory must be writable, and not mounted noexec. The cause: %s",
                    temporaryDirectory, e.toString().lines().findFirst().orElse(""));
            return Optional.empty();
        }
    }

    byte[] argon2id(byte[] password, byte[] salt, int memoryKib, int passes, int length) {
        // C would read past the end of a shorter one.
        if (salt.length != SALT_BYTES) {
            throw new IllegalArgumentException("libsodium takes a salt of " + SALT_BYTES + " bytes");
        }
        byte[] hash = new byte[length];
        Object[] arguments = {
            hash,
            (long) length,
            password,
            (long) password.length,
            salt,
            (long) passes,
            memoryKib * 1024L,
            ALG_ARGON2ID13
        };
        if (pwhash.invokeInt(arguments) != 0) {
            throw Problem.unavailable("a password could not be hashed; memory may be short")
                    .exception();
        }
        return hash;
    }

    private static boolean suitsPlatform() throws IOException {
        // Under musl, as on Alpine, a library built for glibc can crash the process as it loads.
        return "Linux".equals(System.getProperty("os.name"))
                && "amd64".equals(System.getProperty("os.arch"))
                && !Files.readString(Path.of("/proc/self/maps"), ISO_8859_1).contains("/ld-musl-");
    }

    private static synchronized NativeLibrary unpackAndOpen(Path parent) throws IOException {
        // Only this user can write there, so nobody can swap a library before it is loaded.
        Path directory = Files.createTempDirectory(parent, "latchkey");
        Path file = directory.resolve("libsodium.so");
        // JNA unpacks a library of its own, by default below the user's home.
        boolean redirected = System.getProperties().putIfAbsent(JNA_DIRECTORY, directory.toString()) == null;
        try (InputStream packed = Libsodium.class.getResourceAsStream(RESOURCE)) {
            Files.copy(Objects.requireNonNull(packed, "this build lacks " + RESOURCE), file);
            return NativeLibrary.getInstance(file.toAbsolutePath().toString());
        } finally {
            if (redirected) {
                System.clearProperty(JNA_DIRECTORY);
            }
            deleteWithFiles(directory);
        }
    }

    private static void deleteWithFiles(Path directory) {
        try (var files = Files.newDirectoryStream(directory)) {
            for (Path file : files) {
                Files.delete(file);
            }
            Files.delete(directory);
        } catch (IOException e) {
            // NFS keeps a file that is in use, and the library works all the same.
            LOG.debugf(e, "Could not delete %s", directory);
        }
    }
}
