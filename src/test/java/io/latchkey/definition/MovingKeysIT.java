package io.latchkey.definition;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.admin.Calls;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.latchkey.wire.Digests;
import io.latchkey.wire.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs the recipes of docs/migration.md as they are written, on exports in each product's form. */
class MovingKeysIT {
    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final Path folder = Scratch.directory("recipe");
    private final TestApi api = server.admin().createApi();
    private final Protocol client = new Protocol(server, api.rest());

    @Test
    void kong() throws IOException {
        run("Kong", "kong.json", """
                {"_format_version": "3.0", "consumers": [
                  {"username": "ada", "keyauth_credentials": [{"key": "first"}, {"key": "second"}]},
                  {"custom_id": "7", "keyauth_credentials": [{"key": "third"}]}, {"username": "no keys"}]}""");

        assertThat(Stream.of("first", "second", "third").map(key -> userOf("apikey", key)))
                .containsExactly("ada", "ada", "7");
    }

    @Test
    void aws() throws IOException {
        run("AWS API Gateway", "aws.json", """
                {"items": [{"id": "a1", "value": "first", "name": "shop", "enabled": true}, {"id": "a2", "value": "second", "name": "shop", "enabled": false}]}""");

        assertThat(Stream.of("first", "second").map(key -> userOf("X-API-Key", key)))
                .containsExactly("shop", null);
    }

    @Test
    void unkey() throws IOException {
        Function<String, String> hash =
                key -> Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Digests.sha256Hex(key)));
        run("Unkey", "unkey.json", """
                [{"id": "key_1", "hash": "%s", "name": null, "owner_id": "ada", "enabled": 1, "expires": null},
                 {"id": "key_2", "hash": "%s", "name": "old", "owner_id": "ada", "enabled": true, "expires": 1700000000000},
                 {"id": "key_3", "hash": "%s", "name": "off", "owner_id": "ada", "enabled": 0},
                 {"id": "key_4", "hash": "%s", "owner_id": "ada", "enabled": true, "deleted_at_m": 1700000000000}]""".formatted(
                        hash.apply("sk_1"), hash.apply("sk_2"), hash.apply("sk_3"), hash.apply("sk_4")));

        assertThat(Stream.of("sk_1", "sk_2", "sk_3", "sk_4").map(key -> userOf("Authorization", "Bearer " + key)))
                .containsExactly("ada", null, null, null);
    }

    @Test
    void htpasswdAndTheSameFileAgainAfterASignOn() throws IOException {
        String line = Programs.run(Programs.require("htpasswd").toString(), "-nbB", "ada", "short")
                .successfulOutput();
        run("htpasswd", ".htpasswd", "# staff\r\n" + line.strip() + "\r\n");
        String token = api.signOn("ada", "short");

        assertThat(client.signOn("ada", "shore").statusCode()).isEqualTo(401);
        assertThat(storedHash()).startsWith("$argon2id$");
        assertThat(Json.read(run("htpasswd", ".htpasswd", line)).path("changes"))
                .isEmpty();
        assertThat(userOf("X-API-Key", token)).isEqualTo("ada");
    }

    @Test
    void aTokenByItsHashAndAUserByAnArgon2HashWithinItsCost() {
        // A test vector of Argon2's reference implementation.
        String hash = "$argon2i$v=19$m=256,t=2,p=1$c29tZXNhbHQ$iekCn0Y3spW+sCcFanM2xBT63UP2sghkUoHLIUpWRS8";
        admin.create(api.adminPath() + "/users", "{`name`: `ada`, `passwordHash`: `" + hash + "`}");
        String token = "{`name`: `a`, `userIdentifier`: `eve`, `sha256`: `"
                + Digests.sha256Hex("value").toUpperCase(Locale.ROOT) + "`}";

        assertThat(Stream.of("passworb", "password", "password")
                        .map(password -> client.signOn("ada", password).statusCode()))
                .containsExactly(401, 200, 200);
        assertThat(admin.create(api.adminPath() + "/tokens", token).getString("apikey"))
                .isEmpty();
        assertThat(userOf("X-API-Key", "value")).isEqualTo("eve");
        Calls.expect(409, admin.send("POST", api.adminPath() + "/tokens", token));
        Calls.expectFault(
                400, "sha256", admin.send("POST", api.adminPath() + "/tokens", "{`name`: `a`, `sha256`: `abc`}"));
        for (String bad : List.of(
                hash.replace("m=256", "m=999999"), "$2y$31$" + "a".repeat(53), "$apr1$salt$hash", "$lac-sha512$$a")) {
            Calls.expectFault(
                    400,
                    "passwordHash",
                    admin.send("PATCH", api.adminPath() + "/users/ada", "{`passwordHash`: `" + bad + "`}"));
        }
    }

    private String run(String heading, String file, String export) throws IOException {
        Programs.require("jq");
        Files.writeString(folder.resolve(file), export);
        String guide = Files.readString(Path.of("docs/migration.md"));
        String script = "set -eo pipefail\n" + firstScript(guide, "## Keys from other systems")
                + firstScript(guide, "### " + heading);
        return Programs.run(
                        folder,
                        Map.of(
                                "ADMIN",
                                "admin:" + Server.ADMIN_PASSWORD,
                                "API",
                                server.url() + "/admin/v1" + api.adminPath()),
                        "bash",
                        "-c",
                        script)
                .successfulOutput();
    }

    private static String firstScript(String guide, String heading) {
        int start = guide.indexOf("```sh\n", guide.indexOf("\n" + heading + "\n")) + "```sh\n".length();
        return guide.substring(start, guide.indexOf("```", start));
    }

    private String userOf(String header, String value) {
        return client.request().header(header, value).get("/@whoami").path("userIdentifier");
    }

    private String storedHash() {
        return Postgres.query(
                server.databaseUrl(),
                "select password_hash from api_user join api on api.id = api_id where account = 'test' and api.name = '"
                        + api.name() + "'");
    }
}
