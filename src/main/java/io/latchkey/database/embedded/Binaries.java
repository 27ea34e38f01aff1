package io.latchkey.database.embedded;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, unpacked once from the archive on the class path. */
record Binaries(Path home) {

    /** Unpacks under {@code parent}, unless an earlier start has. */
    static Binaries install(Path parent) throws IOException {
        String platform = platform();
        URL archive = Binaries.class.getResource("/postgres-" + platform + ".txz");
        if (archive == null) {
            throw new IOException("this build has no PostgreSQL for " + platform
                    + ". Build Latchkey on this platform, or set QUARKUS_DATASOURCE_JDBC_URL");
        }
        // The size tells one release of the binaries from the next, so an upgrade unpacks afresh.
        long size = archive.openConnection().getContentLengthLong();
        Path home = parent.resolve("programs-" + platform + "-" + Long.toHexString(size));
        if (!Files.isDirectory(home)) {
            Path staging = parent.resolve("programs.new");
            Disk.deleteTree(staging);
            try (InputStream in = archive.openStream()) {
                unpack(in, staging);
            }
            Files.move(staging, home, StandardCopyOption.ATOMIC_MOVE);
        }
        return new Binaries(home);
    }

    String program(String name) {
        return home.resolve("bin").resolve(name).toString();
    }

    private static void unpack(InputStream archive, Path target) throws IOException {
        try (var tar = new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = target.resolve(entry.getName()).normalize();
                if (!path.startsWith(target)) {
                    throw new IOException("the PostgreSQL archive has an entry outside itself: " + entry.getName());
                }
                Files.createDirectories(entry.isDirectory() ? path : path.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    Files.copy(tar, path);
                    Disk.sync(path);
                }
            }
        }
        // Whatever the umask: the server may run under another account than this process.
        Disk.forEach(target, path -> Disk.setPermissions(path, "rwxr-xr-x"));
    }

    private static String platform() {
        String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String arch = System.getProperty("os.arch");
        String system = os.startsWith("mac") ? "darwin" : os.startsWith("windows") ? "windows" : os;
        return system + "-" + (arch.equals("amd64") ? "x86_64" : arch.equals("aarch64") ? "arm_64" : arch);
    }
}
