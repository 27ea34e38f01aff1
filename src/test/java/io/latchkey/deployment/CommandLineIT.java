package io.latchkey.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options of the jar and of the binary. {@link ArchiveIT} has those of the launcher. */
class CommandLineIT {
    private final Path data = Scratch.directory("data");

    @AfterEach
    void nothingWasStarted() {
        assertThat(data).isEmptyDirectory();
    }

    @Test
    void printsItsVersion() {
        assertThat(run("--version").successfulOutput())
                .isEqualTo("Latchkey " + System.getProperty("latchkey.version") + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--help", "-h"})
    void itsHelpNamesOnlyDocumentedSettings(String option) throws IOException {
        String help = run(option).successfulOutput();
        List<String> settings = Pattern.compile("(LATCHKEY|QUARKUS)_\\w+")
                .matcher(help)
                .results()
                .map(MatchResult::group)
                .toList();

        assertThat(help).startsWith("Usage: latchkey");
        assertThat(settings).contains("LATCHKEY_DATA_DIR");
        assertThat(Files.readString(Path.of("docs/settings.md"))).contains(settings);
    }

    @Test
    void refusesAnUnknownOptionWithoutRepeatingItsValue() {
        assertThat(run("--password=hunter2"))
                .isEqualTo(new Programs.Result(2, "latchkey: unknown option --password. Try --help.\n"));
    }

    private Programs.Result run(String option) {
        return Server.builder().dataDir(data).runWith(option);
    }
}
