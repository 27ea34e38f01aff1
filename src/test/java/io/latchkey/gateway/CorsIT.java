package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CorsIT {
    private static final String ORIGIN = "https://app.test";

    private final Server server = Server.shared();

    @Test
    void latchkeysOwnEndpointsAnswerListedOriginsOnly() {
        TestApi api = server.admin().createApi(Map.of("corsOrigins", List.of(ORIGIN)));

        for (String endpoint : List.of("/@authentication", "/@whoami", "/@introspect", "/@revoke")) {
            Reply preflight = preflight(api.rest() + endpoint, ORIGIN);
            assertThat(preflight.status()).isEqualTo(204);
            assertThat(preflight.header("Access-Control-Allow-Origin")).isEqualTo(ORIGIN);
            assertThat(preflight.header("Access-Control-Allow-Methods")).contains("POST");
            assertThat(preflight.header("Access-Control-Allow-Headers")).isEqualTo("authorization,content-type");
            assertThat(preflight.header("Access-Control-Allow-Credentials")).isNull();

            Reply refusal = RawHttp.call(server.port(), "GET", api.rest() + endpoint, "Origin: " + ORIGIN);
            assertThat(refusal.headers().getAll("Access-Control-Allow-Origin"))
                    .as(endpoint)
                    .containsExactly(ORIGIN);
        }
        for (String other :
                List.of("https://app.test.other.test", "http://app.test", "https://app.test:8443", "null")) {
            assertThat(preflight(api.rest() + "/@whoami", other).header("Access-Control-Allow-Origin"))
                    .isNull();
        }
        assertThat(preflight("/rest/abl/admin/v2/@authentication", ORIGIN).header("Access-Control-Allow-Origin"))
                .isNull();
    }

    @Test
    void theApisListOverrulesItsBackEnd() {
        try (var backend = new Backend()) {
            backend.on(
                    "/a",
                    request -> request.response()
                            .putHeader("Access-Control-Allow-Origin", "*")
                            .putHeader("Vary", "Accept")
                            .end());
            TestApi api = server.admin().createApi(Map.of("corsOrigins", List.of(ORIGIN), "upstream", backend.url()));
            String token = bearer(
                    api.createToken(Map.of("roles", List.of("Read only"))).value());

            Reply listed = RawHttp.call(server.port(), "GET", api.rest() + "/a", token, "Origin: " + ORIGIN);
            Reply plain = RawHttp.call(server.port(), "GET", api.rest() + "/a", token);

            assertThat(listed.headers().getAll("Access-Control-Allow-Origin")).containsExactly(ORIGIN);
            assertThat(plain.header("Access-Control-Allow-Origin")).isNull();
            assertThat(plain.headers().getAll("Vary")).containsExactlyInAnyOrder("Origin", "Accept");
        }
    }

    private Reply preflight(String path, String origin) {
        return RawHttp.call(
                server.port(),
                "OPTIONS",
                path,
                "Origin: " + origin,
                "Access-Control-Request-Method: POST",
                "Access-Control-Request-Headers: authorization,content-type");
    }
}
