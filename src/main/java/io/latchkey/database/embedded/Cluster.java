package io.latchkey.database.embedded;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** PostgreSQL's own directory and the server on it. The caller must hold the data directory's lock. */
final class Cluster {
    static final String USER = "latchkey";

    /** On the command line, where no edit to postgresql.conf can weaken them. */
    private static final String SETTINGS = "-c listen_addresses=127.0.0.1 -c unix_socket_directories="
            + " -c fsync=on -c synchronous_commit=on -c full_page_writes=on"
            + " -c log_checkpoints=off -c log_error_verbosity=terse";

    private final Path directory;
    private final Binaries binaries;
    private final Account account;

    Cluster(Path directory, Binaries binaries) throws IOException {
        this.directory = directory;
        this.binaries = binaries;
        this.account = Account.choose(directory, binaries);
    }

    /** Builds the cluster beside its final place, so that a crash half-way leaves nothing to repair. */
    void create(Path passwordFile) throws IOException {
        Path staging = directory.resolveSibling(directory.getFileName() + ".new");
        Disk.deleteTree(staging);
        Files.createDirectory(staging);
        account.own(staging);
        account.own(passwordFile);
        account.run(
                binaries.program("initdb"),
                "--pgdata=" + staging,
                "--username=" + USER,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--data-checksums",
                "--encoding=UTF8",
                // Unicode case rules that do not depend on the host's locales.
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8");
        Files.move(staging, directory, StandardCopyOption.ATOMIC_MOVE);
        Disk.sync(directory.resolveSibling("."));
    }

    void start(int port) throws IOException {
        stop();
        // A restored copy may have lost its owner and mode.
        account.own(directory);
        Disk.setPermissions(directory, "rwx------");
        Path log = directory.resolve("server.log");
        try {
            control("start", "--log=" + log, "--options=-p " + port + " " + SETTINGS);
        } catch (IOException e) {
            List<String> lines = Files.exists(log) ? lines(log) : List.of();
            String tail = String.join("\n", lines.subList(Math.max(0, lines.size() - 5), lines.size()));
            throw new IOException(e.getMessage() + "\n" + log + " ends:\n" + tail, e);
        }
    }

    /** Stops the server on this directory, be it ours or one that outlived a killed Latchkey. */
    void stop() throws IOException {
        Path pidFile = directory.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        if (namesRunningServer(lines(pidFile))) {
            control("stop", "--mode=fast");
        } else {
            // After a reboot or a restore its pid may be a stranger's, which must get no signal.
            Files.deleteIfExists(pidFile);
        }
    }

    boolean isRunning() throws IOException {
        Path pidFile = directory.resolve("postmaster.pid");
        return Files.exists(pidFile) && namesRunningServer(lines(pidFile));
    }

    private boolean namesRunningServer(List<String> pidFile) throws IOException {
        if (pidFile.size() < 2 || !pidFile.get(0).matches("[0-9]{1,10}")) {
            return false;
        }
        Path served = Path.of(pidFile.get(1));
        Optional<String> program = ProcessHandle.of(Long.parseLong(pidFile.get(0)))
                .flatMap(process -> process.info().command());
        return program.filter(path -> path.matches(".*postgres(\\.exe| \\(deleted\\))?"))
                        .isPresent()
                && (!Files.exists(served) || Files.isSameFile(served, directory));
    }

    private void control(String action, String... options) throws IOException {
        var command = new ArrayList<>(
                List.of(binaries.program("pg_ctl"), action, "--pgdata=" + directory, "--wait", "--timeout=600"));
        command.addAll(List.of(options));
        account.run(command.toArray(String[]::new));
    }

    private static List<String> lines(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                .lines()
                .toList();
    }
}
