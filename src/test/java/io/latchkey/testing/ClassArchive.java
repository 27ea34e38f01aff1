package io.latchkey.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The classes that the packaged jar loads, saved once for each build, so that the tests' many servers start sooner. */
final class ClassArchive {
    private static final Path FILE = Server.JAR.getParent().resolveSibling("it-classes.jsa");

    private ClassArchive() {}

    /** Options for a JVM. Saving takes as long as several starts, so a run of chosen classes does without. */
    static List<String> options() {
        if (!isCurrent() && System.getProperty("it.test") == null) {
            String database = Postgres.shared().newDatabase();
            var unused = Exclusive.run(
                    "class-archive",
                    () -> isCurrent() ? FILE : Files.move(record(database), FILE, StandardCopyOption.ATOMIC_MOVE));
        }
        return isCurrent() ? List.of("-XX:SharedArchiveFile=" + FILE) : List.of();
    }

    private static boolean isCurrent() {
        return FILE.toFile().lastModified() > Server.JAR.toFile().lastModified();
    }

    /** The JVM writes the archive as it exits. */
    private static Path record(String database) {
        Path draft = FILE.resolveSibling(FILE.getFileName() + ".new");
        List<String> command = ServerBuilder.java(List.of("-XX:ArchiveClassesAtExit=" + draft), Server.JAR);
        try (Server server =
                Server.builder().command(command).database(database).start()) {
            TestApi api = server.admin().createApi();
            api.createUser("ann", "correct horse", "Read only");
            var client = new Protocol(server, api.rest());
            String token = api.signOn("ann", "correct horse");
            client.whoami("Bearer " + token).then().statusCode(200);
            client.disable(token).then().statusCode(200);
            client.whoami("Bearer " + token).then().statusCode(401);
        }
        return draft;
    }
}
