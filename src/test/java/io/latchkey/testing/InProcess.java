package io.latchkey.testing;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.util.Map;

/**
 * The settings of the one application that every {@code @QuarkusTest} shares. Quarkus finds this class by itself. A test
 * profile would start the application again, so give each test an API of its own instead.
 */
@QuarkusTestResource(InProcess.class)
public class InProcess implements QuarkusTestResourceLifecycleManager {
    /** No fixed port, which something else may hold, and no database left by an earlier build. */
    @Override
    public Map<String, String> start() {
        return Map.of(
                "quarkus.http.test-port",
                "0",
                "quarkus.management.test-port",
                "0",
                "latchkey.data-dir",
                Scratch.directory("data").toString());
    }

    @Override
    public void stop() {}
}
