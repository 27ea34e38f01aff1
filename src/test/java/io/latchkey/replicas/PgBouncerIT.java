package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.PgBouncer;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Server;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("alone")
class PgBouncerIT {

    @Test
    void thePromiseHoldsInTransactionMode() {
        try (var bouncer = new PgBouncer(Postgres.shared())) {
            String url = bouncer.url(Postgres.shared().newDatabase());
            try (Server a = Server.builder().database(url).launch();
                    Server b = Server.builder().database(url).launch();
                    var trial = new RevocationTrial(a.awaitReady(), b.awaitReady())) {
                trial.makeChanges();
                trial.assertNoLateAcceptance();
                assertThat(bouncer.log()).contains("login attempt");
            }
        }
    }
}
