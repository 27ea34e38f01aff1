package io.latchkey.provider.javascript;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.provider.javascript.MockHttp.Reply;
import io.latchkey.provider.javascript.MockHttp.Request;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SysUtilityTest {
    @AutoClose
    private final MockHttp first = new MockHttp();

    @AutoClose
    private final MockHttp second = new MockHttp();

    @Test
    void sendsWhatTheScriptPastedIntoAUrl() throws Exception {
        first.on("/", request -> Reply.of(404, "nö"));

        var result = call(
                "restGet(A + \"/e?f=equal(n:'a b#é%')\", {'k&': 'x=y', none: null}, {headers: {'X-Key': 1, Host: 'h'}})",
                first.host());

        assertThat(result).isEqualTo(new Rejected("nö"));
        Request request = first.requests.get(0);
        assertThat(request.uri()).hasToString("/e?f=equal(n:'a%20b%23%C3%A9%25')&k%26=x%3Dy");
        assertThat(request.headers().getFirst("X-Key")).isEqualTo("1");
    }

    @Test
    void postsAnObjectAsJsonAndTextAsItIs() throws Exception {
        first.on(
                "/",
                request -> Reply.of(
                        200, request.method() + " " + request.headers().get("Content-Type") + " " + request.body()));

        assertThat(call("restPost(A, null, null, {a: 'é'})", first.host()))
                .isEqualTo(new Rejected("POST [application/json] {\"a\":\"é\"}"));
        assertThat(call("restPut(A, null, {headers: {'content-type': 'text/plain'}}, 'a=b')", first.host()))
                .isEqualTo(new Rejected("PUT [text/plain] a=b"));
    }

    @Test
    void reachesOnlyAllowedHostsAlsoThroughARedirect() throws Exception {
        first.on("/", request -> Reply.redirect(302, second.url()));
        second.on("/", request -> Reply.of(200, "reached"));

        assertThat(reason(call("restGet(B)", ""))).contains("allowedHosts");
        assertThat(reason(call("restGet(B)", first.host()))).contains("allowedHosts");
        assertThat(reason(call("restGet(A)", first.host()))).contains(second.host(), "allowedHosts");
        assertThat(second.requests).isEmpty();
    }

    @Test
    void aRedirectTakesNoCredentialToAnotherOrigin() throws Exception {
        first.on("/a/old", request -> Reply.redirect(307, "new"));
        first.on("/a/new", request -> Reply.redirect(303, second.url()));
        second.on("/", request -> Reply.of(200, "reached"));

        assertThat(call("restPost(A + '/a/old', null, {headers: {'X-Key': 'k'}}, 'body')", "127.0.0.1"))
                .isEqualTo(new Rejected("reached"));

        assertThat(first.requests).extracting(SysUtilityTest::summary).containsExactly("POST k body", "POST k body");
        assertThat(second.requests).extracting(SysUtilityTest::summary).containsExactly("GET null ");
    }

    @Test
    void limitsRedirectsAndReplies() throws Exception {
        first.on("/loop", request -> Reply.redirect(302, "?again"));
        first.on("/large", request -> Reply.of(200, "x".repeat((1 << 20) + 1)));
        first.on("/full", request -> Reply.of(200, "x".repeat(1 << 20)));

        assertThat(reason(call("restGet(A + '/loop')", first.host()))).contains("more than 5 times");
        assertThat(reason(call("restGet(A + '/large')", first.host()))).contains("larger than 1 MB");
        assertThat(call("restGet(A + '/full').length", first.host())).isEqualTo(new Rejected("1048576"));
    }

    @Test
    void aRefusalAfterAnOutageIsNoRefusalButAFallbackCounts() throws Exception {
        first.on("/", request -> Reply.of(503, "down"));
        second.on("/", request -> Reply.of(200, "no"));

        assertThat(reason(call("restGet(A + '?p=' + payload.password)", first.host())))
                .isEqualTo("GET " + first.url() + " answered 503");
        assertThat(call("restGet(A) && SysUtility.restGet(B)", "127.0.0.1")).isEqualTo(new Rejected("no"));
        assertThat(Scripts.run(
                        "try { SysUtility.restGet('" + first.url() + "'); } catch (e) { return {roleNames: []}; }"))
                .isInstanceOf(Authenticated.class);
    }

    @Test
    void textCannotAddAHeader() throws Exception {
        first.on("/", request -> Reply.of(200, "reached"));

        assertThat(call("restGet(A, null, {headers: {'X-User': 'ann\\r\\nX-Admin: 1'}})", first.host()))
                .isEqualTo(new Rejected("restGet: a header has a character that HTTP does not allow"));
        assertThat(first.requests).isEmpty();
    }

    /** Returns the body, or else the error, as the script's refusal. */
    private AuthenticationResult call(String call, String allowedHosts) throws Exception {
        String body =
                "A = '%s'; B = '%s'; try { return {errorMessage: SysUtility.%s}; } catch (e) { return {errorMessage: e.message}; }"
                        .formatted(first.url(), second.url(), call);
        return Scripts.run(body, Map.of("allowedHosts", allowedHosts));
    }

    private static String reason(AuthenticationResult result) {
        assertThat(result).isInstanceOf(Unavailable.class);
        return ((Unavailable) result).reason();
    }

    private static String summary(Request request) {
        return request.method() + " " + request.headers().getFirst("X-Key") + " " + request.body();
    }
}
