package io.latchkey.releases;

import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The upgrade of a single server with the embedded database. For replicas, see {@code RollingUpgradeIT}. */
class DataDirectoryUpgradeIT {

    @ParameterizedTest
    @MethodSource(Release.ALL)
    void allThatAReleaseWroteOpensAndWorks(Release release) throws Exception {
        Path directory = Scratch.directory("upgraded");
        try (var data = new SampleData()) {
            StoredItems written;
            try (Server old = release.server().dataDir(directory).start()) {
                data.writeTo(old);
                written = new StoredItems(old);
            }

            try (Server current = Server.builder().dataDir(directory).start()) {
                written.assertUnchangedOn(current);
                data.assertWorksOn(current);

                written.saveAgainOn(current);
                written.assertUnchangedOn(current);
                data.assertWorksOn(current);
            }
        }
    }
}
