package io.latchkey;

import io.latchkey.admin.Welcome;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Singleton;

/** The main thread once the ports are open. No event comes this late, after Quarkus's own last lines of the start. */
@Singleton
class Serving implements QuarkusApplication {
    private final Welcome welcome;

    Serving(Welcome welcome) {
        this.welcome = welcome;
    }

    @Override
    public int run(String... arguments) {
        welcome.printIfDue();
        Quarkus.waitForExit();
        return 0;
    }
}
