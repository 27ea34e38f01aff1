package io.latchkey.token;

import static io.latchkey.testing.Protocol.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One server with debug logging, a quick purge, and a JVM and a database a day apart in time zone. */
class StoredTokensIT {
    private static Server server;

    @BeforeAll
    static void start() {
        server = Server.builder()
                .env("QUARKUS_LOG_LEVEL", "DEBUG")
                .env("LATCHKEY_PURGE_INTERVAL", "1s")
                .jvmOption("-Duser.timezone=Pacific/Kiritimati")
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void expiryIgnoresTimeZones() throws SQLException {
        TestApi api = server.admin().createApi();
        Protocol client = new Protocol(server, api.rest());
        Instant soon = Instant.now().plus(Duration.ofMinutes(10)).truncatedTo(ChronoUnit.SECONDS);
        TestApi.Token live =
                api.createToken(Map.of("expiration", soon.toString().replace("Z", "")));
        TestApi.Token dead = api.createToken(Map.of());
        execute(
                "set time zone 'Pacific/Pago_Pago'; update token set expiration = now() - interval '1 minute' where id = "
                        + dead.id());

        assertThat(client.whoami("Bearer " + live.value()).<String>path("expiration"))
                .isEqualTo(soon.toString().replace("Z", ".000Z"));
        assertProblem(client.whoami("Bearer " + dead.value()), 4012, "Auth Token has expired");
    }

    @Test
    void signOnTokensArePurgedAWeekAfterTheyExpire() throws SQLException {
        execute("""
                insert into token (api_id, hash, name, origin, expiration)
                select 1, sha256((name || n)::bytea), name, origin, now() - make_interval(days => days)
                from (values ('purge old', 'sign-on', 8, 2500), ('purge recent', 'basic', 6, 1), ('purge admin', 'admin', 8, 1))
                     as kinds (name, origin, days, count), generate_series(1, count) as n""");

        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(column("select name from token where name like 'purge %'"))
                        .containsExactlyInAnyOrder("purge recent", "purge admin"));
    }

    @Test
    void neitherTheDatabaseNorTheLogHoldsASecret() throws SQLException {
        TestApi api = server.admin().createApi(Map.of("urlTokenEnabled", true));
        Protocol client = new Protocol(server, api.rest());
        api.createUser("ann", "first-secret", "Full access");
        String signedOn = api.signOn("ann", "first-secret");
        String chosen = api.createToken(Map.of("apikey", "chosen-secret")).value();
        String generated = api.createToken(Map.of()).value();
        client.signOn("ann", "wrong-secret").then().statusCode(401);
        client.whoami(Protocol.basic(generated, "1")).then().statusCode(401);
        client.whoami(Protocol.basic("ann", "first-secret")).then().statusCode(200);
        client.request().get("/@whoami?auth=" + generated + ":1").then().statusCode(200);
        client.request()
                .get("/@latchkey/absent?auth=" + generated + ":1")
                .then()
                .statusCode(404);
        client.request().get("/%40whoami?auth=" + generated + ":1").then().statusCode(200);
        client.request()
                .body("{\"password\": broken-secret}")
                .post("/@authentication")
                .then()
                .statusCode(400);
        assertProblem(client.request().header("Host", "a b").get("/@whoami?auth=" + generated), 4001, "Host");
        client.disable(chosen).then().statusCode(200);
        client.changePassword("ann", "first-secret", "second-secret").then().statusCode(200);

        StringBuilder dump = new StringBuilder();
        for (String table : column("select tablename from pg_tables where schemaname = 'public'")) {
            dump.append(column("select row::text from " + table + " as row"));
        }
        assertThat(dump).contains("ann", "$argon2id$");
        assertThat(server.log()).contains("DEBUG");
        for (String secret : List.of(
                signedOn,
                chosen,
                generated,
                server.admin().token(),
                Server.ADMIN_PASSWORD,
                "first-secret",
                "second-secret",
                "wrong-secret",
                "broken-secret",
                Protocol.basic("ann", "first-secret").substring(6))) {
            assertThat(dump).doesNotContain(secret, HexFormat.of().formatHex(secret.getBytes(UTF_8)));
            assertThat(server.log().lines().filter(line -> line.contains(secret)))
                    .isEmpty();
        }
    }

    private static void execute(String statement) throws SQLException {
        try (Connection connection = server.sql();
                Statement sql = connection.createStatement()) {
            sql.execute(statement);
        }
    }

    private static List<String> column(String query) throws SQLException {
        try (Connection connection = server.sql();
                Statement sql = connection.createStatement();
                ResultSet rows = sql.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }
}
