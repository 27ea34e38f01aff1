package org.example.htpasswd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.latchkey.spi.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** Lines of {@code name:hash}. It is read for each sign-on, so an edit needs no restart. */
record HtpasswdFile(Path path) {
    private static final Pattern ENTRY = Pattern.compile("[^#:][^:]*:\\$2[aby]\\$\\d\\d\\$[./A-Za-z0-9]{53}");
    private static final Object WRITING = new Object();
    private static final int COST = 10;

    /** bcrypt ignores what comes after 72 bytes. */
    static boolean accepts(Secret password) {
        int bytes = password.reveal().getBytes(UTF_8).length;
        return bytes >= 8 && bytes <= 72;
    }

    boolean verify(String name, Secret password) throws IOException {
        List<String> entries = Files.readAllLines(path).stream()
                .filter(ENTRY.asMatchPredicate())
                .toList();
        Optional<String> own = entries.stream().filter(line -> isOf(line, name)).findFirst();
        // An unknown name costs a hash too, so that the time taken does not tell who exists.
        boolean matches = own.or(() -> entries.stream().findFirst())
                .filter(line -> OpenBSDBCrypt.checkPassword(
                        line.substring(line.indexOf(':') + 1), password.reveal().toCharArray()))
                .isPresent();
        return matches && own.isPresent();
    }

    /** False if the old password is no longer the user's. */
    boolean change(String name, Secret oldPassword, Secret newPassword) throws IOException {
        byte[] salt = new byte[16];
        new SecureRandom().nextBytes(salt);
        String entry = name + ":" + OpenBSDBCrypt.generate(newPassword.reveal().toCharArray(), salt, COST);
        synchronized (WRITING) {
            if (!verify(name, oldPassword)) {
                return false;
            }
            // A copy has the file's permissions, and a reader sees the old file or the new, never half of one.
            Path next = Files.copy(
                    path, path.resolveSibling(path.getFileName() + ".new"), COPY_ATTRIBUTES, REPLACE_EXISTING);
            Files.write(
                    next,
                    Files.readAllLines(path).stream()
                            .map(line -> isOf(line, name) ? entry : line)
                            .toList());
            Files.move(next, path, ATOMIC_MOVE);
            return true;
        }
    }

    private static boolean isOf(String line, String name) {
        return line.indexOf(':') == name.length() && line.startsWith(name);
    }
}
