package io.latchkey.admin;

import static io.latchkey.admin.Calls.ADMIN_API;
import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.together;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Postgres;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The first administrator, the last one, and the way back in. */
class AdministratorIT {
    private static final String USERS = ADMIN_API + "/users";
    private static final String SCRIPTED = """
            {`provider`: {`type`: `javascript`, `settings`: {`createFunction`: `create`, `script`:
              `function create() { return {authenticate: function () { return {errorMessage: 'nobody'} }} }`}}}""";

    @Test
    void replicasThatStartTogetherMakeOneAdministratorWhoCanBeRestored() throws IOException {
        String database = Postgres.shared().newDatabase();
        ServerBuilder replica = Server.builder()
                .database(database)
                .env("LATCHKEY_ADMIN_PASSWORD", null)
                .env("LATCHKEY_DEMO", "false");
        try (Server first = replica.launch();
                Server second = replica.launch()) {
            List<Server> writers = Stream.of(first, second)
                    .map(Server::awaitReady)
                    .filter(server -> Files.exists(passwordFile(server)))
                    .toList();
            assertThat(writers).hasSize(1);
            Path file = passwordFile(writers.get(0));
            String password = Files.readString(file).strip();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
            assertThat(writers.get(0).log()).contains(file.toString()).doesNotContain(password);

            var admin = new Calls(first, expect(200, signOn(first, password)).getString("apikey"));
            nothingMayLockEveryoneOut(admin);
            Calls robot = ofTwoAdministratorsRemovedAtOnceOneStays(admin, second);
            anotherProviderNeedsAPermanentToken(robot);

            try (Server rescue = replica.env("LATCHKEY_ADMIN_RESET", "true")
                    .env("LATCHKEY_ADMIN_PASSWORD", "the way back in")
                    .start()) {
                var restored = new Calls(
                        first, expect(200, signOn(rescue, "the way back in")).getString("apikey"));
                expect(401, signOn(first, password));
                restored.create("/apis", "{`account`: `back`, `name`: `in`}");
                assertThat(restored.get("/audit").getList("items.action")).contains("admin.reset");
            }
        }
    }

    private static void nothingMayLockEveryoneOut(Calls admin) {
        List<List<String>> changes = List.of(
                List.of("DELETE", USERS + "/admin", ""),
                List.of("PATCH", USERS + "/admin", "{`active`: false}"),
                List.of("PATCH", USERS + "/admin", "{`roles`: [`Auditor`]}"),
                List.of("PATCH", USERS + "/admin", "{`tokenLifetimeSeconds`: 1}"),
                List.of("DELETE", ADMIN_API + "/roles/Administrator", ""),
                List.of("PATCH", ADMIN_API + "/roles/Auditor", "{`grants`: []}"),
                List.of("DELETE", ADMIN_API, ""),
                List.of("PATCH", ADMIN_API, "{`active`: false}"),
                List.of("PATCH", ADMIN_API, "{`name`: `other`}"),
                List.of("PATCH", ADMIN_API, "{`versions`: [`v1`]}"),
                List.of("PATCH", ADMIN_API, "{`urlTokenEnabled`: true}"),
                List.of("PATCH", ADMIN_API, "{`tokenLifetimeSeconds`: 1}"),
                List.of("PATCH", ADMIN_API, SCRIPTED));

        together(changes.stream()
                .<Supplier<JsonPath>>map(
                        change -> () -> expect(409, admin.send(change.get(0), change.get(1), change.get(2))))
                .toList());

        assertThat(admin.get(USERS + "/admin").getList("roles")).containsExactly("Administrator");
    }

    /** Returns a caller that does not depend on either of them. */
    private static Calls ofTwoAdministratorsRemovedAtOnceOneStays(Calls admin, Server otherReplica) {
        JsonPath token = admin.create(
                ADMIN_API + "/tokens", "{`name`: `robot`, `roles`: [`Administrator`], `selfDisable`: false}");
        var here = new Calls(admin.server(), token.getString("apikey"));
        var there = new Calls(otherReplica, here.token());
        admin.create(USERS, "{`name`: `second`, `password`: `long enough`, `roles`: [`Administrator`]}");

        for (int round = 0; round < 5; round++) {
            List<Integer> statuses = together(List.<Supplier<Integer>>of(
                    () -> here.send("PATCH", USERS + "/admin", "{`active`: false}")
                            .statusCode(),
                    () -> there.send("PATCH", USERS + "/second", "{`active`: false}")
                            .statusCode()));
            assertThat(statuses).containsExactlyInAnyOrder(200, 409);
            here.patch(USERS + (statuses.get(0) == 200 ? "/admin" : "/second"), "{`active`: true}");
        }
        here.patch(USERS + "/admin", "{`active`: false, `roles`: []}");
        return here;
    }

    private static void anotherProviderNeedsAPermanentToken(Calls robot) {
        long id = robot.get(ADMIN_API + "/tokens?userfilter=" + encode("byName(name:'robot')"))
                .getLong("items[0].id");

        robot.patch(ADMIN_API, SCRIPTED);

        expect(409, robot.request().delete(ADMIN_API + "/tokens/" + id));
        expect(409, robot.send("PATCH", ADMIN_API + "/tokens/" + id, "{`expiration`: `2099-01-01`}"));
    }

    private static Path passwordFile(Server server) {
        return server.dataDir().resolve("admin-password");
    }

    private static Response signOn(Server server, String password) {
        return server.request()
                .contentType("application/json")
                .body(Map.of("username", "admin", "password", password))
                .post("/rest/abl/admin/v2/@authentication");
    }
}
