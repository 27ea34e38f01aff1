package io.latchkey.definition;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.admin.Calls;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code LATCHKEY_DEFINITIONS}, and applying on several replicas. */
class DefinitionFolderIT {
    private static final String API = "/apis/acme/orders";
    private static final String ORDERS = """
            account: acme
            name: orders
            users: [{name: ada, password: "${ADA_PASSWORD}"}]
            tokens:
              - {name: kept, apikey: kept}
              - {name: disabled, apikey: disabled}
              - {name: deleted, apikey: deleted}
            """;

    private final Path folder = Scratch.directory("definitions");
    private final String database = Postgres.shared().newDatabase();
    private final ServerBuilder replica = Server.builder()
            .database(database)
            .env("LATCHKEY_DEMO", "false")
            .env("LATCHKEY_DEFINITIONS", folder.toString())
            .env("ADA_PASSWORD", "ada's $$ password");

    @Test
    void threeReplicasApplyAFileOnceAndNoRestartUndoesARevocation() throws IOException {
        Files.writeString(folder.resolve("orders.yaml"), ORDERS);
        Files.writeString(
                folder.resolve("redone.yml"),
                "account: acme\nname: redone\ntokens: [{name: a, apikey: a, roles: [Read only]}]");
        Files.createDirectory(folder.resolve("..data.yaml"));
        try (Server first = replica.launch();
                Server second = replica.launch();
                Server third = replica.launch()) {
            List<Server> all =
                    Stream.of(first, second, third).map(Server::awaitReady).toList();
            Calls admin = Calls.asAdministrator(first);

            assertThat(all)
                    .filteredOn(server -> server.log().contains("Applied "))
                    .hasSize(1);
            assertThat(Postgres.query(
                            database,
                            "select count(*) from audit where action = 'definition.apply' and api = 'acme/orders'"))
                    .isEqualTo("1");
            assertThat(client(third).signOn("ada", "ada's $$ password").statusCode())
                    .isEqualTo(200);
            client(second).disable("disabled");
            admin.delete(
                    API + "/tokens/" + client(first).whoami("Bearer deleted").path("tokenId"));
            assertAppliesDoNotInterleave(all, admin.token());
            // The file for this API has not changed, so no start may fail on it.
            admin.delete("/apis/acme/redone");
            admin.create("/apis", "{`account`: `acme`, `name`: `redone`}");
            admin.delete("/apis/acme/redone/roles/Read%20only");
        }

        Files.writeString(folder.resolve("orders.yaml"), ORDERS + "title: Edited\n");
        Files.writeString(
                folder.resolve("wrong.json"),
                "{\"account\": \"acme\", \"name\": \"wrong\",\n\"tokens\": [{\"name\": \"a\"}]}");
        try (Server refused = replica.launch()) {
            assertThat(refused.awaitExit()).isNotZero();
            assertThat(refused.log())
                    .contains("wrong.json. Line 2: tokens[0].sha256: is required")
                    .doesNotContain("$$ password");
            assertThat(Postgres.query(database, "select count(*) from api where title = 'Edited' or name = 'wrong'"))
                    .isEqualTo("0");
        }

        Files.delete(folder.resolve("wrong.json"));
        try (Server restarted = replica.start()) {
            assertThat(Calls.asAdministrator(restarted).get(API).getString("title"))
                    .isEqualTo("Edited");
            assertThat(Stream.of("kept", "disabled", "deleted")
                            .map(token ->
                                    client(restarted).whoami("Bearer " + token).statusCode()))
                    .containsExactly(200, 401, 401);
            assertThat(restarted.log()).contains("token disabled was disabled", "token deleted was deleted");
        }
    }

    /** Each gives all of 50 roles its own description, and they list them in different orders. */
    private static void assertAppliesDoNotInterleave(List<Server> replicas, String token) {
        List<Integer> statuses = Protocol.inParallel(
                replicas.size(),
                i -> new Calls(replicas.get(i), token)
                        .send(
                                "PUT",
                                "/apis/acme/raced/definition",
                                IntStream.range(0, 50)
                                        .mapToObj(role ->
                                                "{name: r" + (role + 17 * i) % 50 + ", description: from" + i + "}")
                                        .collect(Collectors.joining(", ", "roles: [", "]")))
                        .statusCode());

        assertThat(statuses).containsOnly(200);
        assertThat(Set.copyOf(new Calls(replicas.get(0), token)
                        .get("/apis/acme/raced/roles")
                        .<String>getList("items.description")))
                .filteredOn(description -> description.startsWith("from"))
                .hasSize(1);
    }

    private static Protocol client(Server server) {
        return new Protocol(server, "/rest/acme/orders/v1");
    }
}
