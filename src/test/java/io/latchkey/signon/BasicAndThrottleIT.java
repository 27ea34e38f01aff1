package io.latchkey.signon;

import static io.latchkey.testing.Protocol.assertProblem;
import static io.latchkey.testing.Protocol.basic;
import static io.latchkey.testing.Protocol.inParallel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BasicAndThrottleIT {
    private static final String PASSWORD = "correct horse";
    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final Protocol client = new Protocol(server, api.rest());

    @BeforeEach
    void createUser() {
        api.createUser("ann", PASSWORD, "Read only");
    }

    @Test
    void aHundredFirstRequestsMakeOneProviderCallAndOneToken() {
        double before = providerCalls();

        List<Response> replies = inParallel(100, i -> client.whoami(basic("ann", PASSWORD)));

        assertThat(replies).allMatch(reply -> reply.statusCode() == 200);
        assertThat(providerCalls() - before).isEqualTo(1);
        assertThat(server.admin().request().get(api.adminPath() + "/tokens").<List<String>>path("items.origin"))
                .containsExactly("basic");
    }

    @Test
    void aDisabledOrExpiredBasicTokenIsReplaced() {
        int first = tokenId();
        server.admin()
                .request()
                .body(Map.of("tokenLifetimeSeconds", 2))
                .patch(api.adminPath())
                .then()
                .statusCode(200);
        assertThat(tokenId()).isEqualTo(first);

        server.admin()
                .request()
                .body(Map.of("active", false))
                .patch(api.adminPath() + "/tokens/" + first)
                .then()
                .statusCode(200);
        int second = tokenId();

        assertThat(second).isGreaterThan(first);
        await().until(() -> tokenId() > second);
    }

    @Test
    void tenFailuresBlockOneNameFromOneAddress() {
        String token = api.signOn("ann", PASSWORD);
        api.createUser("bob", PASSWORD);
        tokenId();
        for (int i = 0; i < 5; i++) {
            assertProblem(client.signOn("ann", "guess" + i), 4013, "Invalid");
            assertProblem(client.whoami(basic("Ann", "guess" + i)), 4013, "Invalid");
        }

        Response blocked = client.signOn("ann", PASSWORD);
        assertProblem(blocked, 4291, "Too many");
        assertThat(Integer.parseInt(blocked.header("Retry-After"))).isBetween(1, 300);
        assertProblem(client.whoami(basic("ann", PASSWORD)), 4291, "Too many");
        client.whoami("Bearer " + token).then().statusCode(200);
        client.signOn("bob", PASSWORD).then().statusCode(200);
        new Protocol(server, api.rest()).signOn("ann", PASSWORD).then().statusCode(200);
    }

    @Test
    void parallelGuessesAgainstTheCacheCountBeforeTheyAreHashed() {
        tokenId();
        double before = providerCalls();

        List<Integer> statuses =
                inParallel(60, i -> client.whoami(basic("ann", "guess" + i)).statusCode());

        assertThat(statuses).containsOnly(401, 429);
        assertThat(Collections.frequency(statuses, 401)).isEqualTo(10);
        assertThat(providerCalls() - before).isEqualTo(10);
    }

    @Test
    void aHundredFailuresBlockAnAddress() {
        // A script that refuses everyone, which costs no hash.
        TestApi strict = server.admin()
                .createApi(Map.of(
                        "provider",
                        Map.of("type", "javascript", "settings", Map.of("createFunction", "create", "script", """
                function create() {
                  return { configure: function () {}, authenticate: function () { return { errorMessage: "No" }; } };
                }"""))));
        Protocol sprayer = new Protocol(server, strict.rest());

        IntStream.range(0, 100).forEach(i -> assertProblem(sprayer.signOn("user" + i, "guess"), 4013, "No"));

        assertProblem(sprayer.signOn("another", "guess"), 4291, "Too many");
        assertProblem(new Protocol(server, strict.rest()).signOn("another", "guess"), 4013, "No");
    }

    @Test
    void sixtyFourSignOnsWaitTheirTurn() {
        assertThat(inParallel(64, i -> client.signOn("ann", PASSWORD).statusCode()))
                .containsOnly(200);
    }

    private int tokenId() {
        return client.whoami(basic("ann", PASSWORD))
                .then()
                .statusCode(200)
                .extract()
                .path("tokenId");
    }

    private double providerCalls() {
        return server.metric("latchkey_provider_calls_seconds_count");
    }
}
