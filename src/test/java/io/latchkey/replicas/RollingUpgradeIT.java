package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.releases.Release;
import io.latchkey.releases.SampleData;
import io.latchkey.releases.StoredItems;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A replica of an earlier release is in use while the current version migrates the schema and joins it. */
@Tag("alone")
class RollingUpgradeIT {
    /** The driver prepares a statement on the server at its fifth use. Only then can a changed table break it. */
    private static final int ROUNDS = 10;

    @ParameterizedTest
    @MethodSource(Release.ALL)
    void bothVersionsServeTheSameDataAndObeyEachOthersRevocations(Release release) throws Exception {
        try (var data = new SampleData();
                Server old = release.server().start()) {
            data.writeTo(old);
            StoredItems written = new StoredItems(old);

            try (Server current = startBeside(old)) {
                for (Server replica : List.of(current, old)) {
                    written.assertUnchangedOn(replica);
                    data.assertWorksOn(replica);
                }
                // The old replica must also understand the rows as the new one writes them.
                written.saveAgainOn(current);
                written.assertUnchangedOn(old);
                data.assertWorksOn(old);

                assertRevocationsReach(current, old);
                assertRevocationsReach(old, current);
                assertThat(old.log() + current.log()).doesNotContain("ERROR");

                assertStartsAgain(release, current);
            }
        }
    }

    /** Starts the current version, and fails if the old replica gives one wrong answer meanwhile. */
    private static Server startBeside(Server old) throws SQLException {
        TestApi api = old.admin().createApi();
        String token = api.createToken(Map.of("roles", List.of("Read only"))).value();
        for (int i = 0; i < ROUNDS; i++) {
            issueUseAndDisableAToken(old, api);
        }
        long start = System.nanoTime();
        Server current = Server.builder().database(old.databaseUrl()).launch();
        try (var probe = new Probe(old, api, "Bearer " + token);
                Connection backup = old.sql();
                Statement sql = backup.createStatement()) {
            // A backup holds this lock. The migration has to wait for it without making the old replica wait too.
            sql.execute("begin; lock table api, api_role, api_user, token in access share mode");
            await().atMost(Duration.ofMinutes(2))
                    .pollInSameThread()
                    .conditionEvaluationListener(poll -> issueUseAndDisableAToken(old, api))
                    .until(() -> current.log().contains("Waiting to migrate")
                            || current.probe("/q/health/live") != 0
                            || !current.isAlive());
            sql.execute("commit");
            await().atMost(Duration.ofMinutes(2))
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(10))
                    .conditionEvaluationListener(poll -> issueUseAndDisableAToken(old, api))
                    .until(() -> current.probe("/q/health/live") != 0 || !current.isAlive());
            current.awaitReady();
            for (int i = 0; i < ROUNDS; i++) {
                issueUseAndDisableAToken(old, api);
            }
            assertThat(probe.since(start)).containsOnly(200);
            return current;
        } catch (RuntimeException | AssertionError e) {
            current.kill();
            throw e;
        }
    }

    /** As when a replica crashes during the upgrade. The changelog tells operators to set this variable. */
    private static void assertStartsAgain(Release release, Server current) {
        TestApi api = current.admin().createApi();
        String token = api.createToken(Map.of("roles", List.of("Read only"))).value();
        try (Server restarted = release.server()
                .database(current.databaseUrl())
                .env("QUARKUS_FLYWAY_IGNORE_FUTURE_MIGRATIONS", "true")
                .start()) {
            assertThat(Probe.status(restarted, api, "Bearer " + token)).isEqualTo(200);
        }
    }

    private static void issueUseAndDisableAToken(Server replica, TestApi api) {
        String token = api.createToken(Map.of("roles", List.of("Read only"))).value();
        assertThat(Probe.status(replica, api, "Bearer " + token)).isEqualTo(200);
        new Protocol(replica, api.rest()).disable(token).then().statusCode(200);
        assertThat(Probe.status(replica, api, "Bearer " + token)).isEqualTo(401);
    }

    private static void assertRevocationsReach(Server writer, Server reader) {
        try (var trial = new RevocationTrial(writer, reader)) {
            trial.makeChanges();
            trial.assertNoLateAcceptance();
        }
    }
}
