package io.latchkey.gateway;

import static io.latchkey.gateway.ExampleGateway.BALANCER;
import static io.latchkey.gateway.RawHttp.basic;
import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static io.latchkey.gateway.RequestTable.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.ExampleGateway.Kind;
import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Client, load balancer, example gateway, Latchkey. The balancer is a plain HAProxy with an address of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BehindBalancerIT {
    private static final String OFFICE = "192.0.2.1";
    private static final List<String> RESOURCES = List.of("/api/orders", "/api/@whoami");

    private final Server server = Server.builder()
            .env("LATCHKEY_TRUSTED_PROXIES", "127.0.0.1/32," + BALANCER + "/32")
            .start();
    private final TestApi api = server.admin().createApi(Map.of("gatewayPrefix", "/api"));
    private final Backend backend = new Backend();
    private final Map<Kind, ExampleGateway> gateways = new EnumMap<>(Kind.class);
    private final Map<Kind, Integer> balancerPorts = new EnumMap<>(Kind.class);
    private final List<Child> balancers = new ArrayList<>();

    @BeforeAll
    void start() throws IOException {
        for (Kind kind : Kind.values()) {
            ExampleGateway gateway = ExampleGateway.start(kind, server.port(), api, backend);
            gateways.put(kind, gateway);
            balancerPorts.put(kind, startBalancer(gateway.port()));
        }
    }

    @AfterAll
    void stop() {
        balancers.forEach(Child::close);
        gateways.values().forEach(ExampleGateway::close);
        backend.close();
        server.close();
    }

    @ParameterizedTest
    @EnumSource
    void aTokenIsJudgedByTheClientsAddress(Kind kind) {
        int port = balancerPorts.get(kind);
        for (String resource : RESOURCES) {
            assertThat(status(CLIENT, port, resource, tokenFor(CLIENT))).isEqualTo(200);
            assertThat(status(CLIENT, port, resource, tokenFor(BALANCER))).isEqualTo(403);
        }
        assertThat(backend.last().headers().get("X-Forwarded-For")).startsWith(CLIENT);
    }

    @ParameterizedTest
    @EnumSource
    void aClientCannotChooseItsAddress(Kind kind) {
        List<String[]> claims = List.of(
                new String[] {"X-Forwarded-For: " + OFFICE},
                new String[] {"X-Forwarded-For: " + OFFICE + ", " + BALANCER},
                new String[] {"X-Forwarded-For: " + BALANCER, "X-Real-IP: " + OFFICE},
                new String[] {"Connection: X-Forwarded-For"});
        Map<String, Integer> verdicts = Map.of(tokenFor(CLIENT), 200, tokenFor(OFFICE), 403, tokenFor(BALANCER), 403);

        for (int port : List.of(balancerPorts.get(kind), gateways.get(kind).port())) {
            for (String resource : RESOURCES) {
                for (String[] claim : claims) {
                    verdicts.forEach((token, verdict) -> assertThat(status(CLIENT, port, resource, with(claim, token)))
                            .as("%s with %s", resource, List.of(claim))
                            .isEqualTo(verdict));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneClientsGuessesDoNotThrottleAnother(Kind kind) {
        int port = balancerPorts.get(kind);
        String user = "ann-" + kind;
        api.createUser(user, "ann's password", "Full access");
        String guesser = "127.0.6." + (List.of(Kind.values()).indexOf(kind) + 1);

        int status = 401;
        for (int i = 0; i < 13 && status == 401; i++) {
            status = status(guesser, port, "/api/orders", basic(user, "guess " + i));
        }

        assertThat(status).isEqualTo(429);
        assertThat(status(CLIENT, port, "/api/orders", basic(user, "ann's password")))
                .isEqualTo(200);
    }

    private int startBalancer(int gatewayPort) throws IOException {
        int port = Ports.free();
        Path configuration = Files.writeString(
                Scratch.directory("balancer").resolve("haproxy.cfg"), """
                listen balancer
                    mode http
                    timeout connect 5s
                    timeout client 30s
                    timeout server 30s
                    option forwardfor
                    bind 127.0.0.1:%d
                    server gateway 127.0.0.1:%d source %s
                """.formatted(port, gatewayPort, BALANCER));
        balancers.add(Programs.start(Programs.require("haproxy").toString(), "-f", configuration.toString()));
        Ports.awaitListening(port);
        return port;
    }

    private String tokenFor(String address) {
        var fields = Map.of("roles", List.of("Full access"), "allowedAddresses", List.of(address + "/32"));
        return bearer(api.createToken(fields).value());
    }

    private static int status(String from, int port, String resource, String... headers) {
        return RawHttp.callFrom(from, port, "GET", resource, headers).status();
    }
}
