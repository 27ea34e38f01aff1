package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static io.latchkey.gateway.RawHttp.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.gateway.RawHttp.Reply;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Where the proxy sends a request, and what it does to the headers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProxyIT {
    private final Server server = Server.shared();
    private final Backend backend = new Backend();
    private final TestApi api = server.admin()
            .createApi(Map.of("upstream", backend.url() + "/svc/{version}", "versions", List.of("v1", "v2")));
    private final String token =
            api.createToken(Map.of("roles", List.of("Full access"))).value();

    @AfterAll
    void stop() {
        backend.close();
    }

    @Test
    void theVersionPicksThePathAndReservedNamesStayHere() {
        assertThat(RawHttp.call(
                                server.port(),
                                "GET",
                                api.rest().replace("v1", "v2") + "?a=1&auth=ldap&b",
                                bearer(token))
                        .status())
                .isEqualTo(200);
        assertThat(backend.last().target()).isEqualTo("/svc/v2?a=1&auth=ldap&b");
        call("GET", "/café?q=日");
        assertThat(backend.last().target()).isEqualTo("/svc/v1/caf%C3%A9?q=%E6%97%A5");

        backend.take();
        assertThat(RawHttp.call(server.port(), "GET", api.rest() + "9/a", bearer(token))
                        .status())
                .isEqualTo(404);
        assertThat(call("GET", "/@whoami").body()).contains("roleNames");
        assertThat(call("GET", "/@latchkey/later").status()).isEqualTo(404);
        assertThat(call("GET", "/%40l%61tchkey").status()).isEqualTo(404);
        assertThat(backend.take()).isEmpty();
    }

    @Test
    void noRequestSteersItToAnotherHost() {
        try (var other = new Backend()) {
            String authority = "127.0.0.1:" + other.port();
            Reply reply = RawHttp.call(
                    server.port(),
                    "GET",
                    other.url() + api.rest() + "/a",
                    bearer(token),
                    "X-Forwarded-Host: " + authority);
            assertThat(reply.status()).isEqualTo(200);
            assertThat(backend.last().target()).isEqualTo("/svc/v1/a");
            assertThat(backend.last().headers().get("Host")).isEqualTo("127.0.0.1:" + backend.port());

            backend.on(
                    "/svc/v1/away",
                    request -> request.response()
                            .setStatusCode(302)
                            .putHeader("Location", other.url())
                            .end());
            assertThat(call("GET", "/away").header("Location")).isEqualTo(other.url());
            assertThat(other.take()).isEmpty();
        }
    }

    @Test
    void hopByHopHeadersStopHere() {
        backend.on(
                "/svc/v1/hops",
                request -> request.response()
                        .putHeader("Connection", "X-Inner")
                        .putHeader("X-Inner", "1")
                        .putHeader("Keep-Alive", "timeout=3")
                        .putHeader("Alt-Svc", "clear")
                        .putHeader("Set-Cookie", List.<String>of("a=1", "b=2"))
                        .putHeader("Content-Security-Policy", "default-src 'self'")
                        .end());

        Reply reply = call(
                "GET",
                "/hops",
                "Connection: X-Outer",
                "X-Outer: 1",
                "TE: trailers",
                "Proxy-Authorization: x",
                "Proxy: x",
                "X_Own: 1",
                "X_Own: 2");

        assertThat(backend.last().headers().names())
                .map(String::toLowerCase)
                .doesNotContain("x-outer", "te", "proxy-authorization", "proxy");
        assertThat(backend.last().headers().getAll("X_Own")).containsExactly("1", "2");
        assertThat(reply.headers().names())
                .map(String::toLowerCase)
                .doesNotContain("x-inner", "keep-alive", "connection", "alt-svc");
        assertThat(reply.headers().getAll("Set-Cookie")).containsExactly("a=1", "b=2");
        assertThat(reply.headers().getAll("Content-Security-Policy")).containsExactly("default-src 'self'", "sandbox");
    }

    @Test
    void onlyATrustedPeersForwardingHeadersAreBelieved() {
        String[] claims = {
            bearer(token),
            "X-Forwarded-For: 10.0.0.1, 192.0.2.7",
            "X-Forwarded-Proto: https",
            "X-Forwarded-Host: public.test",
            "X_Forwarded_For: 10.0.0.2"
        };

        RawHttp.callFrom("127.0.0.1", server.port(), "GET", api.rest() + "/a", claims);
        assertThat(forwarding()).containsExactly("192.0.2.7", "https", "public.test", api.rest());

        RawHttp.callFrom("127.0.0.2", server.port(), "GET", api.rest() + "/a", claims);
        assertThat(forwarding()).containsExactly("127.0.0.2", "http", "api.test", api.rest());
        assertThat(backend.last().headers().contains("X_Forwarded_For")).isFalse();
    }

    @Test
    void aReplyArrivesAsTheBackEndWroteIt() {
        String date = "Sun, 06 Nov 1994 08:49:37 GMT";
        backend.on(
                "/svc/v1/created",
                request -> request.response()
                        .setStatusCode(201)
                        .putHeader("Location", backend.url() + "/svc/v1/orders/7")
                        .putHeader("Date", date)
                        .putHeader("Cache-Control", "public")
                        .putHeader("Expires", "0")
                        .putHeader("Access-Control-Allow-Origin", "*")
                        .end("made"));
        backend.on(
                "/svc/v1/empty",
                request -> request.response().setStatusCode(204).end());
        backend.on(
                "/svc/v1/sized",
                request -> request.response().putHeader("Content-Length", "12").end());

        Reply reply = call("POST", "/created");

        assertThat(reply.status()).isEqualTo(201);
        assertThat(reply.body()).isEqualTo("made");
        assertThat(reply.header("Location")).isEqualTo(api.rest() + "/orders/7");
        assertThat(reply.headers().getAll("Date")).containsExactly(date);
        assertThat(reply.header("Cache-Control")).isEqualTo("public");
        assertThat(reply.header("Access-Control-Allow-Origin")).isEqualTo("*");
        assertThat(call("DELETE", "/empty").status()).isEqualTo(204);
        assertThat(call("HEAD", "/sized").header("Content-Length")).isEqualTo("12");
    }

    @Test
    void latchkeysOwnRoutesStillWantAProperUrl() {
        for (String target : List.of(
                api.rest() + "/@whoami?q={}",
                "/admin/v1/apis/%zz",
                "/rest/x/../../admin/v1/apis",
                api.rest() + "/@x/%2e%2E/.%2e/../../../admin/v1/apis")) {
            assertThat(RawHttp.call(
                                    server.port(),
                                    "GET",
                                    target,
                                    bearer(server.admin().token()))
                            .errorCode())
                    .as(target)
                    .isEqualTo(4001);
        }
    }

    @Test
    void latchkeysOwnRoutesKeepTheirBodyLimit() {
        assertThat(call("POST", "/@authentication", "Content-Length: 100000000").errorCode())
                .isEqualTo(4131);
    }

    private List<String> forwarding() {
        var headers = backend.last().headers();
        return List.of("For", "Proto", "Host", "Prefix").stream()
                .flatMap(name -> headers.getAll("X-Forwarded-" + name).stream())
                .toList();
    }

    private Reply call(String method, String resource, String... headers) {
        return RawHttp.call(server.port(), method, api.rest() + resource, with(headers, bearer(token)));
    }
}
