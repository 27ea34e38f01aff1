package io.latchkey.replicas;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One kind of change that takes access away, prepared on an API of its own.
 *
 * @param credential allowed until the change
 * @param refusals what a replica may answer afterwards, the first of them for certain
 */
record Revocation(String kind, TestApi api, String credential, Supplier<Response> change, List<Integer> refusals) {
    private static final String PASSWORD = "correct horse";
    private static final List<Integer> UNAUTHORIZED = List.of(401, 503);
    private static final List<Integer> FORBIDDEN = List.of(403, 503);
    /** A password that keeps failing ends up throttled. */
    private static final List<Integer> WRONG_PASSWORD = List.of(401, 429, 503);

    static List<Revocation> everyKind(Server writer) {
        List<Function<Fixture, Revocation>> kinds = List.of(
                f -> f.of("self-disable", f.bearer(), () -> f.client().disable(f.token.value()), UNAUTHORIZED),
                f -> f.of("disable", f.bearer(), f.patch(f.tokenPath(), Map.of("active", false)), UNAUTHORIZED),
                f -> f.of(
                        "disable all",
                        f.bearer(),
                        f.post("/tokens/disable", Map.of("userIdentifier", "ann")),
                        UNAUTHORIZED),
                f -> f.of("delete token", f.bearer(), f.delete(f.tokenPath()), UNAUTHORIZED),
                f -> f.of(
                        "rotate",
                        f.bearer(),
                        f.post(f.tokenPath() + "/rotate", Map.of("graceSeconds", 0)),
                        UNAUTHORIZED),
                f -> f.of(
                        "expire",
                        f.bearer(),
                        f.patch(
                                f.tokenPath(),
                                Map.of("expiration", Instant.now().toString())),
                        UNAUTHORIZED),
                f -> f.of("token roles", f.bearer(), f.patch(f.tokenPath(), Map.of("roles", List.of())), FORBIDDEN),
                f -> f.of(
                        "token addresses",
                        f.bearer(),
                        f.patch(f.tokenPath(), Map.of("allowedAddresses", List.of("192.0.2.0/24"))),
                        FORBIDDEN),
                f -> f.of(
                        "password reset",
                        f.signedOn(),
                        f.patch("/users/ann", Map.of("password", "battery staple")),
                        UNAUTHORIZED),
                f -> f.of(
                        "password change",
                        f.basic(),
                        () -> f.client().changePassword("ann", PASSWORD, "battery staple"),
                        WRONG_PASSWORD),
                f -> f.of("user roles", f.basic(), f.patch("/users/ann", Map.of("roles", List.of())), FORBIDDEN),
                f -> f.of("user inactive", f.signedOn(), f.patch("/users/ann", Map.of("active", false)), UNAUTHORIZED),
                f -> f.of("delete user", f.signedOn(), f.delete("/users/ann"), UNAUTHORIZED),
                f -> f.of("grants", f.bearer(), f.patch("/roles/Read%20only", Map.of("grants", List.of())), FORBIDDEN),
                f -> f.of("delete role", f.bearer(), f.delete("/roles/Read%20only"), FORBIDDEN),
                f -> f.of("Basic off", f.basic(), f.patch("", Map.of("basicEnabled", false)), UNAUTHORIZED),
                f -> f.of(
                        "URL tokens off",
                        "?auth=" + f.token.value(),
                        f.patch("", Map.of("urlTokenEnabled", false)),
                        UNAUTHORIZED),
                f -> f.of(
                        "provider type",
                        f.signedOn(),
                        f.patch(
                                "",
                                Map.of(
                                        "provider",
                                        Map.of(
                                                "type",
                                                "javascript",
                                                "settings",
                                                Map.of(
                                                        "createFunction",
                                                        "create",
                                                        "script",
                                                        "function create() { return { configure: function () {}, authenticate: function () {} }; }")))),
                        UNAUTHORIZED),
                f -> f.of("API inactive", f.bearer(), f.patch("", Map.of("active", false)), UNAUTHORIZED),
                f -> f.of("delete API", f.bearer(), f.delete(""), UNAUTHORIZED));
        return Protocol.inParallel(kinds.size(), i -> kinds.get(i).apply(new Fixture(writer)));
    }

    private static final class Fixture {
        final Server writer;
        final TestApi api;
        final TestApi.Token token;

        Fixture(Server writer) {
            this.writer = writer;
            api = writer.admin().createApi(Map.of("urlTokenEnabled", true));
            token = api.createToken(Map.of("roles", List.of("Read only"), "userIdentifier", "ann"));
        }

        Revocation of(String kind, String credential, Supplier<Response> change, List<Integer> refusals) {
            return new Revocation(kind, api, credential, change, refusals);
        }

        String bearer() {
            return "Bearer " + token.value();
        }

        String basic() {
            api.createUser("ann", PASSWORD, "Read only");
            return Protocol.basic("ann", PASSWORD);
        }

        String signedOn() {
            api.createUser("ann", PASSWORD, "Read only");
            return "Bearer " + api.signOn("ann", PASSWORD);
        }

        Protocol client() {
            return new Protocol(writer, api.rest());
        }

        String tokenPath() {
            return "/tokens/" + token.id();
        }

        Supplier<Response> patch(String path, Map<String, ?> body) {
            return () -> writer.admin().request().body(body).patch(api.adminPath() + path);
        }

        Supplier<Response> post(String path, Map<String, ?> body) {
            return () -> writer.admin().request().body(body).post(api.adminPath() + path);
        }

        Supplier<Response> delete(String path) {
            return () -> writer.admin().request().delete(api.adminPath() + path);
        }
    }
}
