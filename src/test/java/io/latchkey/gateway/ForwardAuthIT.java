package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks sent as nginx, Traefik and Envoy document them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ForwardAuthIT {
    enum Gateway {
        NGINX,
        TRAEFIK,
        ENVOY
    }

    private static final String ORIGIN = "https://app.test";

    private final Server server = Server.shared();
    private final TestApi api = server.admin()
            .createApi(Map.of("gatewayPrefix", "/api", "urlTokenEnabled", true, "corsOrigins", List.of(ORIGIN)));
    private final String base = "/auth/" + api.account() + "/" + api.name();
    private final TestApi.Token token = api.createToken(Map.of("roles", List.of("Read only")));
    private final String reader = bearer(token.value());

    @ParameterizedTest
    @EnumSource
    void allowedIsAnEmpty200WithAllFourHeaders(Gateway gateway) {
        Reply reply = check(gateway, "GET", "/api/orders/1?x=y", reader);

        assertThat(reply.status()).isEqualTo(200);
        assertThat(reply.body()).isEmpty();
        assertThat(reply.header("X-Auth-User")).isEqualTo("token:" + token.id());
        assertThat(reply.header("X-Auth-Roles")).isEqualTo("Read%20only");
        assertThat(reply.header("X-Auth-Token-Id")).isEqualTo(Long.toString(token.id()));
        assertThat(reply.header("X-Auth-Globals")).isEqualTo("{}");
        assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
    }

    @ParameterizedTest
    @EnumSource
    void theOriginalRequestDecides(Gateway gateway) {
        assertThat(check(gateway, "DELETE", "/api/orders/1", reader).errorCode())
                .isEqualTo(4031);
        assertThat(check(gateway, "get", "/api/orders/1", reader).errorCode()).isEqualTo(4031);
        assertThat(check(gateway, "GET", "/api/orders/1").header("WWW-Authenticate"))
                .startsWith("Basic");
        assertThat(check(gateway, "GET", "/api/orders?auth=" + token.value()).status())
                .isEqualTo(200);
        assertThat(check(gateway, "OPTIONS", "/api/orders?auth=" + token.value())
                        .status())
                .isEqualTo(401);
        // Traefik drops Upgrade from the check.
        assertThat(check(gateway, "GET", "/api/feed", reader, "Sec-WebSocket-Key: AAAA")
                        .status())
                .isEqualTo(403);
    }

    @ParameterizedTest
    @EnumSource
    void onlyPathsUnderThePrefixPass(Gateway gateway) {
        assertThat(check(gateway, "GET", "/api", reader).status()).isEqualTo(200);
        for (String path :
                List.of("/", "/apiary", "/other/api/orders", "/%61pi/orders", "/api/@whoami", "/api/%40t%6Fken/x")) {
            assertThat(check(gateway, "GET", path, reader).errorCode()).as(path).isEqualTo(4031);
        }
        assertThat(check(gateway, "GET", "/api/../admin", reader).errorCode()).isEqualTo(4001);
    }

    @ParameterizedTest
    @EnumSource
    void aLookAlikeThatTheGatewayWouldPassOnIsRefused(Gateway gateway) {
        for (String name : List.of("X_Auth_User", "x.auth.roles", "X~Auth~Token~Id", "X_HTTP_Method_Override")) {
            Reply reply = check(gateway, "GET", "/api/orders", reader, name + ": GET");
            assertThat(reply.status()).as(name).isEqualTo(400);
            assertThat(reply.body()).contains(name);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPreflightPassesWithNobodysIdentity(Gateway gateway) {
        String[] preflight = {"Origin: " + ORIGIN, "Access-Control-Request-Method: DELETE"};

        Reply reply = check(gateway, "OPTIONS", "/api/orders", preflight);

        // Envoy hands a 204 to the client; the others can only let the request through.
        assertThat(reply.status()).isEqualTo(gateway == Gateway.ENVOY ? 204 : 200);
        assertThat(reply.header("Access-Control-Allow-Origin")).isEqualTo(ORIGIN);
        assertThat(reply.header("X-Auth-User")).isEqualTo(gateway == Gateway.ENVOY ? null : "cors:preflight");
        assertThat(check(gateway, "OPTIONS", "/api/orders", with(preflight, "X-HTTP-Method-Override: DELETE"))
                        .status())
                .isEqualTo(401);
        assertThat(check(gateway, "OPTIONS", "/api/orders?_method=GET", preflight)
                        .status())
                .isEqualTo(401);
        assertThat(check(gateway, "OPTIONS", "/elsewhere", preflight).status()).isEqualTo(403);
    }

    @Test
    void eachRouteReadsOnlyItsOwnConvention() {
        String[] original = {"X-Original-Method: GET", "X-Original-URI: /api/orders"};
        String[] forwarded = {"X-Forwarded-Method: GET", "X-Forwarded-Uri: /api/orders"};

        assertThat(get("/nginx", with(forwarded, reader)).body()).contains("X-Original-Method");
        assertThat(get("/forward", with(original, reader)).body()).contains("X-Forwarded-Method");
        assertThat(get("/forward?auth=" + token.value(), forwarded).status()).isEqualTo(401);
        assertThat(get("/forward", with(forwarded, reader, "X-Forwarded-Uri: /api/other"))
                        .status())
                .isEqualTo(400);
        assertThat(check(Gateway.ENVOY, "DELETE", "/api/orders", with(with(original, forwarded), reader))
                        .status())
                .isEqualTo(403);
        assertThat(check(Gateway.NGINX, "GET", "http://elsewhere.test/api/orders", reader)
                        .status())
                .isEqualTo(400);
        assertThat(get("/nginx/more", with(original, reader)).status()).isEqualTo(404);
    }

    @Test
    void ingressNginxSendsTheWholeUrlAndAClientCannotReplaceIt() {
        api.createRole("Public", "public/**", "read");
        String[] check = {
            bearer(api.createToken(Map.of("roles", List.of("Public"))).value()), "X-Original-Method: GET"
        };
        String[] toPublic = with(check, "X-Original-URL: https://api.test/api/public/a?b");
        String[] toPrivate = with(check, "X-Original-URL: https://api.test/api/private/a");

        assertThat(get("/nginx", toPublic).status()).isEqualTo(200);
        assertThat(get("/nginx", with(toPublic, "X-Original-URI: /api/public/a?b"))
                        .status())
                .isEqualTo(200);
        assertThat(get("/nginx", toPrivate).status()).isEqualTo(403);
        assertThat(get("/nginx", with(check, "X-Original-URL: http://api.test?x=/api/public/a"))
                        .status())
                .isEqualTo(400);
        assertThat(get("/nginx", with(toPrivate, "X-Original-URI: /api/public/a"))
                        .status())
                .isEqualTo(400);
    }

    @ParameterizedTest
    @EnumSource
    void aDestinationNeedsItsGrantToo(Gateway gateway) {
        api.createRole("Files " + gateway, "files/**", "read", "insert", "update", "delete");
        String owner = bearer(
                api.createToken(Map.of("roles", List.of("Files " + gateway))).value());
        Map.of(
                        "Destination: https://api.test/api/files/b", 200,
                        "Destination: /api/files/b%2Fc", 200,
                        "Destination: /api/other/b", 403,
                        "Destination: /files/b", 403,
                        "Destination: /api/files/../other", 400,
                        "Destination: //api/files/b", 400,
                        "X-No-Destination: at all", 403)
                .forEach((header, status) -> assertThat(check(gateway, "MOVE", "/api/files/a", owner, header)
                                .status())
                        .as(header)
                        .isEqualTo(status));
    }

    @Test
    void aTokenIsWorthlessOnAnotherApi() {
        String[] headers = {"X-Forwarded-Method: GET", "X-Forwarded-Uri: /orders", reader};
        TestApi other = server.admin().createApi();

        for (String name : List.of(other.name(), "missing")) {
            assertThat(RawHttp.call(server.port(), "GET", "/auth/" + other.account() + "/" + name + "/forward", headers)
                            .errorCode())
                    .isEqualTo(4012);
        }
    }

    @Test
    void anUntrustedGatewayIsNotBelievedAndIsLoggedOnce() {
        String office = bearer(
                api.createToken(Map.of("roles", List.of("Read only"), "allowedAddresses", List.of("192.0.2.0/24")))
                        .value());
        String[] headers = {
            "X-Forwarded-Method: GET", "X-Forwarded-Uri: /api/orders", "X-Forwarded-For: 192.0.2.1", office
        };

        assertThat(get("/forward", headers).status()).isEqualTo(200);
        for (int i = 0; i < 2; i++) {
            assertThat(RawHttp.callFrom("127.0.0.3", server.port(), "GET", base + "/forward", headers)
                            .status())
                    .isEqualTo(403);
        }
        assertThat(server.log()
                        .lines()
                        .filter(line -> line.contains("WARN") && line.contains("LATCHKEY_TRUSTED_PROXIES")))
                .hasSize(1);
    }

    private Reply check(Gateway gateway, String method, String target, String... headers) {
        return switch (gateway) {
            case NGINX -> get("/nginx", with(headers, "X-Original-Method: " + method, "X-Original-URI: " + target));
            case TRAEFIK ->
                get(
                        "/forward",
                        with(
                                headers,
                                "X-Forwarded-Method: " + method,
                                "X-Forwarded-Uri: " + target,
                                "X-Forwarded-Proto: https"));
            case ENVOY ->
                RawHttp.call(server.port(), method, base + "/envoy" + target, with(headers, "Content-Length: 0"));
        };
    }

    private Reply get(String route, String... headers) {
        return RawHttp.call(server.port(), "GET", base + route, headers);
    }
}
