package io.latchkey.database.embedded;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The operating-system account that PostgreSQL runs under. It refuses to run as root, so root hands
 * it to the owner of its files, or else to "nobody". Any other user runs it as themselves.
 */
final class Account {
    private static final int NOBODY = 65534;

    private final List<String> launcher;
    private final int uid;
    private final int gid;

    private Account(List<String> launcher, int uid, int gid) {
        this.launcher = launcher;
        this.uid = uid;
        this.gid = gid;
    }

    static Account choose(Path cluster, Binaries binaries) throws IOException {
        if (!isRoot(cluster.resolveSibling("."))) {
            return new Account(List.of(), 0, 0);
        }
        boolean owned = Files.exists(cluster) && id(cluster, "uid") != 0;
        int uid = owned ? id(cluster, "uid") : NOBODY;
        int gid = owned ? id(cluster, "gid") : NOBODY;
        // Below a private directory such as /root the account needs a capability to reach its own
        // files. Take the least that works; containers often lack the narrower one.
        String failure = "";
        for (String capability : List.of("", "dac_read_search", "dac_override")) {
            var account = new Account(launcher(uid, gid, capability), uid, gid);
            try {
                String parent = cluster.resolveSibling(".").toString();
                account.run("test", "-x", parent, "-a", "-x", binaries.program("postgres"));
                return account;
            } catch (IOException e) {
                failure = String.valueOf(e.getMessage());
            }
        }
        throw new IOException("PostgreSQL does not run as root, and could not be handed to user " + uid + " with"
                + " setpriv (" + failure + "). Run Latchkey as an ordinary user, or choose a data directory that"
                + " other users can reach and run programs from");
    }

    /** Makes this account the owner of a file or tree. */
    void own(Path root) throws IOException {
        if (!launcher.isEmpty() && id(root, "uid") != uid) {
            Disk.forEach(root, path -> {
                Files.setAttribute(path, "unix:uid", uid, NOFOLLOW_LINKS);
                Files.setAttribute(path, "unix:gid", gid, NOFOLLOW_LINKS);
            });
        }
    }

    /** Runs a program to its end. The exception for a failure carries what it printed. */
    void run(String... command) throws IOException {
        var line = new ArrayList<>(launcher);
        line.addAll(List.of(command));
        // A file, not a pipe: on Windows the server would inherit a pipe and keep it open.
        Path output = Files.createTempFile("latchkey-postgres", ".out");
        var builder = new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(output.toFile());
        // The server has no use for Latchkey's secrets, and a stray PGPORT or LC_ALL would mislead it.
        builder.environment().keySet().removeIf(name -> name.matches("(PG|LC_|LANG|LATCHKEY_|QUARKUS_).*"));
        builder.environment().put("LC_ALL", "C");
        builder.directory(output.getRoot().toFile());
        try {
            if (builder.start().waitFor() != 0) {
                String printed = new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
                throw new IOException(Path.of(command[0]).getFileName() + " failed: " + printed.strip());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while running " + command[0]);
        } finally {
            if (!output.toFile().delete()) {
                output.toFile().deleteOnExit();
            }
        }
    }

    private static List<String> launcher(int uid, int gid, String capability) {
        var line = new ArrayList<>(
                List.of("setpriv", "--reuid=" + uid, "--regid=" + gid, "--clear-groups", "--no-new-privs"));
        if (!capability.isEmpty()) {
            // Without the secure bit, access(2) would ignore the capability.
            line.addAll(List.of(
                    "--inh-caps=+" + capability, "--ambient-caps=+" + capability, "--securebits=+no_setuid_fixup"));
        }
        return line;
    }

    /** Asks the file system, since user.name can be overridden and an account may have no name. */
    private static boolean isRoot(Path directory) throws IOException {
        if (!Disk.isPosix(directory)) {
            return false;
        }
        Path probe = Files.createTempFile(directory, "owner", null);
        try {
            return id(probe, "uid") == 0;
        } finally {
            Files.delete(probe);
        }
    }

    private static int id(Path path, String kind) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:" + kind);
    }
}
