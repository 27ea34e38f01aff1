package io.latchkey.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Clients that openapi-generator makes from the served description compile, and run the whole life of a token. */
class GeneratedClientsIT {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    private final Server server = Server.shared();
    private final Path work = Scratch.directory("client");

    @Test
    void java() throws IOException {
        // Of the generator's Java libraries, this one needs only the JDK and Jackson, which the tests have.
        generate("java", "library=native,useJakartaEe=true,openApiNullable=false");
        String libraries = System.getProperty("java.class.path");
        List<String> compile = new ArrayList<>(List.of(
                JAVA + "c",
                "-J" + QUICK_START,
                "-proc:none",
                "-nowarn",
                "-cp",
                libraries,
                "-d",
                work.toString(),
                "src/test/openapi/Lifecycle.java"));
        try (Stream<Path> files = Files.walk(work.resolve("client/src/main/java"))) {
            files.filter(Files::isRegularFile).map(Path::toString).forEach(compile::add);
        }
        Programs.run(compile.toArray(String[]::new)).successfulOutput();

        assertCompletes(JAVA, QUICK_START, "-cp", work + File.pathSeparator + libraries, "Lifecycle");
    }

    @Test
    void typeScript() throws IOException {
        Path project = Programs.nodeProject("openapi");
        generate("typescript-fetch", "supportsES6=true");
        Files.copy(project.resolve("lifecycle.ts"), work.resolve("lifecycle.ts"));
        String tsc = project.resolve("node_modules/.bin/tsc").toString();
        Programs.run(work, Map.of(), tsc, "--strict", "--target", "es2022", "--module", "nodenext", "lifecycle.ts")
                .successfulOutput();

        assertCompletes("node", work.resolve("lifecycle.js").toString());
    }

    /** The generator validates the description first, and fails if it is not valid OpenAPI. */
    private void generate(String generator, String options) throws IOException {
        Path description = Files.write(
                work.resolve("openapi.yaml"), server.request().get("/q/openapi").asByteArray());
        Programs.run(
                        JAVA,
                        QUICK_START,
                        "-jar",
                        "target/tools/openapi-generator-cli.jar",
                        "generate",
                        "--input-spec",
                        description.toString(),
                        "--generator-name",
                        generator,
                        "--additional-properties",
                        options,
                        "--global-property",
                        "apis,models,supportingFiles,apiDocs=false,modelDocs=false,apiTests=false,modelTests=false",
                        "--output",
                        work.resolve("client").toString())
                .successfulOutput();
    }

    private void assertCompletes(String... program) {
        String[] command = Stream.concat(Stream.of(program), Stream.of(server.url(), Server.ADMIN_PASSWORD))
                .toArray(String[]::new);
        assertThat(Programs.run(command).successfulOutput()).contains("lifecycle complete");
    }
}
