package io.latchkey.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.sun.net.httpserver.HttpServer;
import io.latchkey.admin.Calls;
import io.latchkey.testing.Certificates;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.QueryString;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** {@code @token} and trusted issuers. The JWTs are signed by another library than the one that verifies them. */
class TokenEndpointIT {
    private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
    private static final String ISSUER = "https://issuer.test";
    private static final String SECRET = "a+b%41c+d+e";
    private static JWK rsa;
    private static JWK ec;

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin().createApi(Map.of("basicEnabled", false));
    private final Protocol client = new Protocol(server, api.rest());
    private final String issuerPath = api.adminPath() + "/issuers/idp";

    @BeforeAll
    static void makeKeys() throws JOSEException {
        rsa = new RSAKeyGenerator(2048).keyID("rsa").generate();
        ec = new ECKeyGenerator(Curve.P_256).keyID("ec").generate();
    }

    @Test
    void aSecretWorksEncodedOrNotAndAWrongOneCostsOneCount() {
        api.createUser("robot", SECRET, "Read only");
        for (String secret : List.of(SECRET, PercentCoding.encode(SECRET))) {
            String basic = Protocol.basic("robot", secret);
            JsonPath token = Calls.expect(
                    200,
                    form("grant_type", "client_credentials")
                            .header("Authorization", basic)
                            .post("/@token"));

            assertThat(token.<String, Object>getMap(""))
                    .containsEntry("token_type", "Bearer")
                    .containsEntry("scope", "Read%20only");
            assertThat(token.getInt("expires_in")).isBetween(86_300, 86_400);
            assertThat(form("token", token.getString("access_token"))
                            .header("Authorization", basic)
                            .post("/@introspect")
                            .<Boolean>path("active"))
                    .isTrue();
            assertThat(client.whoami(basic).statusCode())
                    .as("Basic itself stays off")
                    .isEqualTo(401);
        }
        List<Integer> statuses = IntStream.range(0, 11)
                .mapToObj(i -> form("grant_type", "client_credentials")
                        .header("Authorization", Protocol.basic("robot", "wrong+secret"))
                        .post("/@token")
                        .statusCode())
                .toList();
        assertThat(statuses.subList(0, 10)).containsOnly(401);
        assertThat(statuses.get(10)).isEqualTo(429);
    }

    @Test
    void aNarrowedTokenLosesRolesNeverGainsOneAndKeepsEveryLimit() {
        admin.create(
                api.adminPath() + "/roles",
                "{`name`: `Plan`, `limits`: [{`name`: `credits`, `requests`: 9, `per`: `lifetime`}]}");
        api.createUser("robot", SECRET, "Read only", "Plan");
        Function<String, Response> ask = scope -> form(
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        "robot",
                        "client_secret",
                        SECRET,
                        "scope",
                        scope)
                .post("/@token");
        assertError("invalid_scope", ask.apply("Full%20access"));
        String token = "Bearer " + ask.apply("Read%20only").path("access_token");

        assertThat(client.whoami(token).<List<String>>path("limits.name")).containsExactly("credits");
        admin.patch(api.adminPath() + "/users/robot", "{`roles`: [`Full access`, `Read only`]}");
        assertThat(client.whoami(token).<List<String>>path("roleNames")).containsExactly("Read only");
        admin.patch(api.adminPath() + "/users/robot", "{`roles`: []}");
        admin.patch(api.adminPath() + "/users/robot", "{`roles`: [`Read only`]}");
        assertThat(client.whoami(token).<List<String>>path("roleNames")).isEmpty();
    }

    @Test
    void aBadRequestGetsOAuthsNameForIt() {
        assertError("invalid_request", form().post("/@token"));
        assertError("unsupported_grant_type", form("grant_type", "password").post("/@token"));
        assertError("invalid_client", form("grant_type", "client_credentials").post("/@token"));
        assertError(
                "invalid_target",
                form("grant_type", "client_credentials", "resource", server.url() + api.rest() + "x")
                        .post("/@token"));
        assertError(
                "invalid_request",
                form("grant_type", EXCHANGE, "subject_token", "a", "actor_token", "b")
                        .post("/@token"));
        assertError("unsupported_response_type", client.request().get("/@latchkey/authorize?response_type=code"));
    }

    @Test
    void theChallengeLeadsToMetadataUnderThePublicUrl() {
        String wellKnown = "/.well-known/oauth-protected-resource";
        assertThat(client.request().get("/orders").header("WWW-Authenticate"))
                .isEqualTo("Bearer resource_metadata=\"" + server.url() + wellKnown + api.rest() + "\"");

        admin.patch(api.adminPath(), "{`publicUrl`: `https://api.example.com/{version}/`}");

        assertThat(client.whoami("Bearer wrong").header("WWW-Authenticate"))
                .isEqualTo("Bearer error=\"invalid_token\", resource_metadata=\"https://api.example.com" + wellKnown
                        + "/v1\"");
        assertThat(server.request().get(wellKnown + api.rest() + "/mcp").<String>path("resource"))
                .isEqualTo("https://api.example.com/v1/mcp");
        assertThat(server.request()
                        .get("/.well-known/oauth-authorization-server" + api.rest())
                        .<String>path("token_endpoint"))
                .isEqualTo("https://api.example.com/v1/@token");
        assertThat(server.request().get(wellKnown + "/rest/no/such/v1").statusCode())
                .isEqualTo(404);
    }

    @Test
    void aTrustedJwtGivesAnOrdinaryTokenUntilItsIssuerChangesWhomItTrusts() {
        trust(Map.of("jwks", publicKeys(rsa, ec), "globals", Map.of("team", "/org/team")));
        JsonPath exchanged =
                Calls.expect(200, exchange(sign(rsa, JWSAlgorithm.PS256, Map.of("org", Map.of("team", "red"))) + "\n"));
        String token = "Bearer " + exchanged.getString("access_token");
        Response asserted = form(
                        "grant_type",
                        "urn:ietf:params:oauth:grant-type:jwt-bearer",
                        "assertion",
                        sign(ec, JWSAlgorithm.ES256, Map.of()))
                .post("/@token");

        assertThat(exchanged.getInt("expires_in")).isBetween(850, 900);
        assertThat(client.whoami(token).jsonPath().<String, Object>getMap(""))
                .containsEntry("userIdentifier", "idp:job:7")
                .containsEntry("roleNames", List.of("Read only"))
                .containsEntry("globals", Map.of("team", "red"));
        assertThat(admin.get(api.adminPath() + "/tokens").getList("items.collect { it.origin + ' ' + it.source }"))
                .containsOnly("sign-on issuer");

        admin.patch(issuerPath, admin.request().get(issuerPath).asString().replace("900", "60"));
        assertThat(client.whoami(token).statusCode()).isEqualTo(200);
        admin.patch(issuerPath, "{`rules`: [{`claims`: {`sub`: `job:7`}, `roles`: []}]}");
        assertThat(List.of(token, "Bearer " + asserted.path("access_token")))
                .allMatch(each -> client.whoami(each).asString().contains("disabled"));

        String last =
                "Bearer " + exchange(sign(rsa, JWSAlgorithm.RS256, Map.of())).path("access_token");
        assertThat(client.whoami(last).statusCode()).isEqualTo(200);
        admin.delete(issuerPath);
        assertThat(client.whoami(last).statusCode()).isEqualTo(401);
    }

    @Test
    void everyBadJwtIsAnInvalidGrantAndTheAuditTrailSaysWhyWithoutIt() throws Exception {
        trust(Map.of("jwks", publicKeys(rsa)));
        long now = Instant.now().getEpochSecond();
        String good = sign(rsa, JWSAlgorithm.RS256, Map.of());
        String payload = good.split("\\.", -1)[1];
        var symmetric = new JWSObject(new JWSHeader(JWSAlgorithm.HS256), new Payload(new Base64URL(payload)));
        symmetric.sign(new MACSigner(rsa.toRSAKey().toPublicKey().getEncoded()));
        var ownKey = new JWSObject(
                new JWSHeader.Builder(JWSAlgorithm.ES256).jwk(ec.toPublicJWK()).build(),
                new Payload(new Base64URL(payload)));
        ownKey.sign(new DefaultJWSSignerFactory().createJWSSigner(ec));
        List<Map.Entry<String, String>> bad = List.of(
                Map.entry(Base64URL.encode("{\"alg\":\"none\"}") + "." + payload + ".", "its alg"),
                Map.entry(symmetric.serialize(), "its alg"),
                Map.entry(ownKey.serialize(), "signature is wrong"),
                Map.entry(
                        sign(new RSAKeyGenerator(2048).keyID("rsa").generate(), JWSAlgorithm.RS256, Map.of()),
                        "signature is wrong"),
                Map.entry(
                        Base64URL.encode("{\"alg\":\"RS256\",\"kid\":[],\"crit\":7}") + "." + payload + ".AA",
                        "signature is wrong"),
                Map.entry(sign(ec, JWSAlgorithm.ES256, Map.of()), "no key with its kid"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("iss", ISSUER + "/")), "no issuer has its iss"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("exp", now - 61)), "expired"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("nbf", now + 600)), "nbf is in the future"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("aud", "latchkey2")), "its aud"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("sub", "other")), "no rule matches"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("sub", "job:\n")), "on one line"),
                Map.entry(sign(rsa, JWSAlgorithm.RS256, Map.of("pad", "x".repeat(20_000))), "longer than 16 KB"),
                Map.entry(
                        "e30." + Base64URL.encode("{\"a\":" + "[".repeat(4000) + "]".repeat(4000) + "}") + ".AA",
                        "nested too deeply"));

        bad.forEach(jwt -> assertError("invalid_grant", exchange(jwt.getKey())));
        assertError("invalid_grant", exchange("x".repeat(100_000)));

        JsonPath trail = admin.get("/audit?sysorder=id&sysfilter="
                + Calls.encode("equal(api:'test/" + api.name() + "', action:'sign-on.jwt')"));
        assertThat(trail.<String>getList("items.detail"))
                .zipSatisfy(bad, (detail, jwt) -> assertThat(detail).contains(jwt.getValue()));
        assertThat(trail.prettify() + server.log()).doesNotContain(payload);
        assertThat(admin.get(api.adminPath() + "/tokens").getList("items")).isEmpty();
        assertError(
                "invalid_client",
                form("grant_type", EXCHANGE, "subject_token", good, "client_id", "a", "client_secret", "wrong")
                        .post("/@token"));
        IntStream.range(0, 30).forEach(i -> assertError("invalid_grant", exchange("forged")));
        assertThat(admin.get("/audit?sysfilter="
                                + Calls.encode("equal(api:'test/" + api.name()
                                        + "', action:'sign-on.jwt', actor:'(unknown user)')"))
                        .getList("items"))
                .hasSize(30);
        Calls.expect(200, exchange(good));
    }

    @Test
    void exchangesThatShareATransactionEachGetTheirOwnAnswer() {
        trust(Map.of("jwks", publicKeys(rsa)));
        List<String> jwts = IntStream.range(0, 24)
                .mapToObj(i -> sign(rsa, JWSAlgorithm.RS256, Map.of("sub", "job:" + i)))
                .toList();
        List<Response> replies = Protocol.inParallel(
                24,
                i -> form("grant_type", EXCHANGE, "subject_token", jwts.get(i), "scope", i % 8 == 0 ? "Other" : "")
                        .post("/@token"));

        for (int i = 0; i < replies.size(); i++) {
            if (i % 8 == 0) {
                assertError("invalid_scope", replies.get(i));
            } else {
                assertThat(client.whoami("Bearer " + replies.get(i).path("access_token"))
                                .<String>path("userIdentifier"))
                        .isEqualTo("idp:job:" + i);
            }
        }
        assertThat(admin.get(api.adminPath() + "/tokens?pagesize=99").getList("items"))
                .hasSize(21);
        assertThat(admin.get("/audit?sysfilter="
                                + Calls.encode("equal(api:'test/" + api.name() + "', action:'sign-on.jwt')"))
                        .getList("items"))
                .hasSize(24);
    }

    @Test
    void noExchangeThatRacesTheDeletionOfItsIssuerLeavesAWorkingToken() {
        trust(Map.of("jwks", publicKeys(rsa)));
        String jwt = sign(rsa, JWSAlgorithm.RS256, Map.of());
        var issued = new AtomicInteger();
        var racing = CompletableFuture.runAsync(() -> Protocol.inParallel(
                8,
                thread -> IntStream.range(0, 2000)
                        .takeWhile(i -> exchange(jwt).statusCode() == 200)
                        .map(i -> issued.incrementAndGet())
                        .sum()));
        Awaitility.await().until(() -> issued.get() > 20);

        admin.delete(issuerPath);
        racing.join();

        assertThat(admin.get(api.adminPath() + "/tokens?sysfilter=equal(active:true)")
                        .getList("items"))
                .isEmpty();
    }

    @Test
    void aSingleUseJwtWorksOnceHoweverManyRace() {
        trust(Map.of("jwks", publicKeys(rsa), "singleUse", true));
        String jwt = sign(rsa, JWSAlgorithm.RS256, Map.of("jti", "one"));
        JsonPath tried = admin.post(issuerPath + "/check", "{`jwt`: `" + jwt + "`}");

        assertThat(tried.getBoolean("accepted")).isTrue();
        assertThat(Protocol.inParallel(8, i -> exchange(jwt).statusCode()))
                .containsOnlyOnce(200)
                .containsOnly(200, 400);
        assertError("invalid_grant", exchange(sign(rsa, JWSAlgorithm.RS256, Map.of())));
        assertThat(admin.post(
                                issuerPath + "/check",
                                "{`jwt`: `" + sign(rsa, JWSAlgorithm.RS256, Map.of("sub", "x")) + "`}")
                        .getList("rules[0].mismatches"))
                .containsExactly("sub is \"x\", and the rule wants \"job:*\"");
    }

    @Test
    void anIssuerThatHangsHoldsUpOnlyThoseWhoNeedItsNewKey() throws Exception {
        var calls = new AtomicInteger();
        var hangUp = new CountDownLatch(1);
        HttpServer keys = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        keys.createContext("/", call -> {
            try (call) {
                if (calls.incrementAndGet() > 1) {
                    hangUp.await();
                    return;
                }
                call.sendResponseHeaders(200, 0);
                call.getResponseBody().write(Json.indented(publicKeys(rsa)));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        keys.start();
        try {
            trust(Map.of("jwksUri", "http://127.0.0.1:" + keys.getAddress().getPort() + "/keys"));
            String known = sign(rsa, JWSAlgorithm.RS256, Map.of());
            String unknown = sign(ec, JWSAlgorithm.ES256, Map.of());
            Calls.expect(200, exchange(known));
            var waiting = CompletableFuture.supplyAsync(
                    () -> Protocol.inParallel(20, i -> exchange(unknown).statusCode()));
            Awaitility.await().until(() -> calls.get() > 1);

            Calls.expect(200, exchange(known));
            assertThat(calls).hasValue(2);
            hangUp.countDown();

            assertThat(waiting.join()).containsOnly(503);
            Calls.expect(200, exchange(known));
        } finally {
            hangUp.countDown();
            keys.stop(0);
        }
    }

    @Test
    void everyAlgorithmOfTheManualWorks() throws JOSEException, GeneralSecurityException {
        JWK p384 = new ECKeyGenerator(Curve.P_384).keyID("p384").generate();
        JWK p521 = new ECKeyGenerator(Curve.P_521).keyID("p521").generate();
        KeyPair edwards = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        byte[] encoded = edwards.getPublic().getEncoded();
        Base64URL point = Base64URL.encode(Arrays.copyOfRange(encoded, encoded.length - 32, encoded.length));
        trust(Map.of("jwks", publicKeys(rsa, ec, p384, p521, new OctetKeyPair.Builder(Curve.Ed25519, point).build())));

        JWSAlgorithm.Family.RSA.forEach(algorithm -> Calls.expect(200, exchange(sign(rsa, algorithm, Map.of()))));
        Map.of(JWSAlgorithm.ES256, ec, JWSAlgorithm.ES384, p384, JWSAlgorithm.ES512, p521)
                .forEach((algorithm, key) -> Calls.expect(200, exchange(sign(key, algorithm, Map.of()))));

        // Nimbus needs a further library to sign with Ed25519.
        String signed = Base64URL.encode("{\"alg\":\"EdDSA\"}") + "."
                + sign(ec, JWSAlgorithm.ES256, Map.of()).split("[.]", -1)[1];
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(edwards.getPrivate());
        signer.update(signed.getBytes(UTF_8));
        Calls.expect(200, exchange(signed + "." + Base64URL.encode(signer.sign())));
        assertError("invalid_grant", exchange(signed + "." + Base64URL.encode(signer.sign())));
    }

    @Test
    void keysComeOverTlsOnlyFromAServerThatTheIssuersCertificateNames() throws IOException {
        Path folder = Scratch.directory("issuer");
        String certificate = Certificates.create(folder, "issuer", "127.0.0.1");
        var tls = new PemKeyCertOptions()
                .setCertValue(Buffer.buffer(certificate))
                .setKeyPath(folder.resolve("issuer.key").toString());
        Vertx vertx = Vertx.vertx();
        try {
            int port = vertx.createHttpServer(
                            new HttpServerOptions().setSsl(true).setKeyCertOptions(tls))
                    .requestHandler(request -> request.response().end(new JWKSet(rsa).toString()))
                    .listen(0, "127.0.0.1")
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join()
                    .actualPort();
            String jwt = sign(rsa, JWSAlgorithm.RS256, Map.of());

            trust(Map.of("jwksUri", "https://127.0.0.1:" + port + "/keys"));
            assertThat(exchange(jwt).statusCode()).isEqualTo(503);
            setCertificate(Certificates.create(folder, "other", "127.0.0.1"));
            assertThat(exchange(jwt).statusCode()).isEqualTo(503);
            setCertificate(certificate);
            Calls.expect(200, exchange(jwt));
        } finally {
            vertx.close();
        }
    }

    @Test
    void anExchangeThatMeetsTheDeletionOfItsApiIsNoInternalError() throws SQLException {
        trust(Map.of("jwks", publicKeys(rsa)));
        String jwt = sign(rsa, JWSAlgorithm.RS256, Map.of());
        Calls.expect(200, exchange(jwt));
        try (Connection connection = server.sql();
                var delete = connection.prepareStatement("delete from api where account = ? and name = ?")) {
            connection.setAutoCommit(false);
            delete.setString(1, api.account());
            delete.setString(2, api.name());
            assertThat(delete.executeUpdate()).isOne();
            var status = CompletableFuture.supplyAsync(() -> exchange(jwt).statusCode());
            String waiters =
                    "select count(*) > 0 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
            Awaitility.await()
                    .until(() -> status.isDone()
                            || Postgres.query(server.databaseUrl(), waiters).equals("t"));
            connection.commit();

            // On a busy machine it may give up waiting first.
            assertThat(status.join()).isIn(400, 503);
        }
    }

    @Test
    void anIssuerThatCannotBeMeantIsRefusedWhenItIsSaved() {
        trust(Map.of());
        Map.of(
                        "rules[0].claims", "{`rules`: [{`claims`: {`sub`: `*`}, `roles`: []}]}",
                        "rules[0].roles[0]", "{`rules`: [{`claims`: {`id`: 7}, `roles`: [`Nobody`]}]}",
                        "rules[1].claims",
                                "{`rules`: [{`claims`: {`id`: true}, `roles`: []}, {`claims`: {`a`: [1]}, `roles`: []}]}",
                        "jwks", "{`jwks`: " + new JWKSet(rsa).toString(false) + "}",
                        "jwksUri", "{`jwksUri`: `file:///etc/passwd`}",
                        "issuer", "{`issuer`: `kubernetes/serviceaccount`}",
                        "audience", "{`audience`: ``}",
                        "name", "{`name`: `a:b`}",
                        "caCertificate", "{`caCertificate`: `none`}")
                .forEach((field, patch) -> Calls.expectFault(400, field, admin.send("PATCH", issuerPath, patch)));
    }

    private void trust(Map<String, ?> more) {
        var issuer = new HashMap<String, Object>(more);
        issuer.putAll(Map.of(
                "name",
                "idp",
                "issuer",
                ISSUER,
                "audience",
                "latchkey",
                "rules",
                List.of(Map.of("claims", Map.of("sub", "job:*"), "roles", List.of("Read only")))));
        admin.create(api.adminPath() + "/issuers", Json.tree(issuer).toString());
    }

    private void setCertificate(String pem) {
        admin.patch(issuerPath, Json.tree(Map.of("caCertificate", pem)).toString());
    }

    private static Map<String, Object> publicKeys(JWK... keys) {
        return new JWKSet(List.of(keys)).toJSONObject(true);
    }

    private static String sign(JWK key, JWSAlgorithm algorithm, Map<String, ?> more) {
        var claims = new HashMap<String, Object>(Map.of(
                "iss",
                ISSUER,
                "aud",
                "latchkey",
                "sub",
                "job:7",
                "exp",
                Instant.now().getEpochSecond() + 600));
        claims.putAll(more);
        var jwt = new JWSObject(
                new JWSHeader.Builder(algorithm).keyID(key.getKeyID()).build(), new Payload(claims));
        try {
            jwt.sign(new DefaultJWSSignerFactory().createJWSSigner(key));
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
        return jwt.serialize();
    }

    private Response exchange(String jwt) {
        return form(
                        "grant_type",
                        EXCHANGE,
                        "subject_token",
                        jwt,
                        "subject_token_type",
                        "urn:ietf:params:oauth:token-type:jwt")
                .post("/@token");
    }

    private RequestSpecification form(String... namesAndValues) {
        QueryString form = QueryString.of(null);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            form = form.with(namesAndValues[i], namesAndValues[i + 1]);
        }
        return client.request().contentType("application/x-www-form-urlencoded").body(form.toString());
    }

    private static void assertError(String error, Response reply) {
        assertThat(Calls.expect(error.equals("invalid_client") ? 401 : 400, reply)
                        .getString("error"))
                .as(reply.asString())
                .isEqualTo(error);
    }
}
