package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.latchkey.problem.Failures;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DirectConnectionsTest {
    @Inject
    DirectConnections connections;

    /** The pool interrupts an attempt that outlasts its patience, as happens while the database restarts. */
    @Test
    void anInterruptedAttemptToConnectIsA503() {
        Throwable failure = null;
        // An attempt that finishes before the driver starts to wait for it is not interrupted.
        for (int tries = 0; failure == null && tries < 10; tries++) {
            Thread.currentThread().interrupt();
            failure = catchThrowable(() -> connections.open().close());
            Thread.interrupted();
        }

        assertThat(failure).isInstanceOf(SQLException.class);
        assertThat(Failures.toProblem(failure).statusCode()).isEqualTo(503);
    }
}
