package io.latchkey.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenIntrospectionSuccessResponse;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.specification.RequestSpecification;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** RFC 7662 and RFC 7009, as the Nimbus OAuth 2.0 SDK speaks them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OAuthIT {
    private static final String CLIENT = "order service";
    private static final String PASSWORD = "100% sûr: a+b&c";

    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final URI introspect = URI.create(server.url() + api.rest() + "/@introspect");
    private final URI revoke = URI.create(server.url() + api.rest() + "/@revoke");
    private final BearerAccessToken caller =
            new BearerAccessToken(api.createToken(Map.of()).value());
    private final ClientAuthentication client = new ClientSecretBasic(new ClientID(CLIENT), new Secret(PASSWORD));

    OAuthIT() {
        api.createUser(CLIENT, PASSWORD);
    }

    @Test
    void anActiveTokenIsDescribed() throws Exception {
        Instant expiration = Instant.parse("2099-01-02T03:04:05Z");
        String token = token(Map.of(
                "userIdentifier", "Zoë", "expiration", expiration.toString(), "globals", Map.of("tier", "gold")));

        TokenIntrospectionSuccessResponse reply = inspect(token, Map.of());

        assertThat(reply.isActive()).isTrue();
        assertThat(reply.getSubject().getValue()).isEqualTo("Zoë");
        assertThat(reply.getExpirationTime().toInstant()).isEqualTo(expiration);
        assertThat(reply.getScope().toStringList()).containsExactlyInAnyOrder("Full%20access", "Read%20only");
        assertThat(reply.getStringListParameter("roles")).containsExactlyInAnyOrder("Full access", "Read only");
        assertThat(reply.getJSONObjectParameter("globals")).isEqualTo(Map.of("tier", "gold"));
    }

    @Test
    void ofAnyOtherTokenNothingIsSaid() throws Exception {
        String foreign = server.admin().createApi().createToken(Map.of()).value();
        for (String token : List.of("unknown", "é\u0000", "x".repeat(5000), foreign, token(Map.of("active", false)))) {
            assertThat(inspect(token, Map.of()).toJSONObject()).isEqualTo(Map.of("active", false));
        }
    }

    @Test
    void aTokenLimitedToAddressesNeedsAMatchingClientIp() throws Exception {
        String token = token(Map.of("allowedAddresses", List.of("192.0.2.0/24", "127.0.0.0/8")));

        assertThat(inspect(token, Map.of()).isActive()).isFalse();
        assertThat(inspect(token, Map.of("client_ip", List.of("198.51.100.1"))).isActive())
                .isFalse();
        assertThat(inspect(token, Map.of("client_ip", List.of("192.0.2.9"))).isActive())
                .isTrue();
    }

    @Test
    void aUserIsAnOAuthClientInEitherStyle() throws Exception {
        var token = new BearerAccessToken(token(Map.of()));
        for (var style : List.of(client, new ClientSecretPost(new ClientID(CLIENT), new Secret(PASSWORD)))) {
            HTTPResponse reply = new TokenIntrospectionRequest(introspect, style, token)
                    .toHTTPRequest()
                    .send();
            assertThat(TokenIntrospectionResponse.parse(reply)
                            .toSuccessResponse()
                            .isActive())
                    .isTrue();
            assertThat(reply.getCacheControl()).isEqualTo("no-store");
        }
        // curl does not form-encode its Basic credential.
        String[] curl = RawHttp.basic(CLIENT, PASSWORD).split(": ", 2);
        form("token=" + token)
                .header(curl[0], curl[1])
                .post(introspect.getPath())
                .then()
                .statusCode(200);
    }

    @Test
    void theCallerMustBeKnown() throws Exception {
        var token = new BearerAccessToken(token(Map.of()));
        var wrong = new ClientSecretBasic(new ClientID(CLIENT), new Secret("wrong"));

        for (var request : List.of(
                new TokenIntrospectionRequest(introspect, token),
                new TokenIntrospectionRequest(introspect, new BearerAccessToken("unknown"), token),
                new TokenIntrospectionRequest(introspect, wrong, token),
                new TokenRevocationRequest(revoke, wrong, token))) {
            HTTPResponse reply = request.toHTTPRequest().send();
            assertThat(reply.getStatusCode()).isEqualTo(401);
            assertThat(reply.getWWWAuthenticate()).isNotNull();
            assertThat(ErrorObject.parse(reply).getCode()).isEqualTo("invalid_client");
        }
        assertThat(inspect(token.getValue(), Map.of()).isActive()).isTrue();
    }

    @Test
    void revokingEndsATokenAndMayBeRepeated() throws Exception {
        var token = new BearerAccessToken(token(Map.of()));
        assertThat(inspect(token.getValue(), Map.of()).isActive()).isTrue();

        assertThat(new TokenRevocationRequest(revoke, new ClientID("any public client"), token)
                        .toHTTPRequest()
                        .send()
                        .getStatusCode())
                .isEqualTo(200);

        assertThat(inspect(token.getValue(), Map.of()).isActive()).isFalse();
        for (var again : List.of(token, new BearerAccessToken("unknown"))) {
            assertThat(new TokenRevocationRequest(revoke, client, again)
                            .toHTTPRequest()
                            .send()
                            .getStatusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void aPublishedOrDistantTokenCannotBeRevoked() throws Exception {
        for (String token : List.of(
                token(Map.of("selfDisable", false)), token(Map.of("allowedAddresses", List.of("192.0.2.0/24"))))) {
            form("token=" + token).post(revoke.getPath()).then().statusCode(403);
            assertThat(inspect(token, Map.of("client_ip", List.of("192.0.2.1"))).isActive())
                    .isTrue();
        }
    }

    @Test
    void badInputIsA4xxInBothVocabularies() {
        for (String body : List.of(
                "", "token=", "token=a&token=b", "token=%zz", "token=a&client_ip=host.test", "{\"token\": \"a\"}")) {
            var reply = form(body)
                    .header("X-API-Key", caller.getValue())
                    .post(introspect.getPath())
                    .jsonPath();
            assertThat(reply.getInt("errorCode")).as(body).isEqualTo(4001);
            assertThat(reply.getString("error")).isEqualTo("invalid_request");
        }
        form("token=" + "x".repeat(70_000)).post(revoke.getPath()).then().statusCode(413);
        server.request().get(introspect.getPath()).then().statusCode(405).header("Allow", "POST");
        form("token=a").post(revoke.getPath().replace("/v1/", "/v9/")).then().statusCode(404);
    }

    private TokenIntrospectionSuccessResponse inspect(String token, Map<String, List<String>> more) throws Exception {
        var request = new TokenIntrospectionRequest(introspect, caller, new BearerAccessToken(token), more);
        return TokenIntrospectionResponse.parse(request.toHTTPRequest().send()).toSuccessResponse();
    }

    private RequestSpecification form(String body) {
        return server.request().contentType("application/x-www-form-urlencoded").body(body);
    }

    private String token(Map<String, ?> fields) {
        var all = new HashMap<String, Object>(fields);
        all.put("roles", List.of("Full access", "Read only"));
        return api.createToken(all).value();
    }
}
