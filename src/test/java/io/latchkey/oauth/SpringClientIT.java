package io.latchkey.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.security.oauth2.client.endpoint.DefaultOAuth2TokenRequestHeadersConverter;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.RestClientClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthorizationException;

/** Spring Security's OAuth client, unmodified, and set up from the API's URL as {@code issuer-uri} does it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpringClientIT {
    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();

    SpringClientIT() {
        // Sent as it is, the first is also valid form encoding of another secret. The second is not.
        api.createUser("ambiguous", "a+b %41 secret", "Read only", "Full access");
        api.createUser("plain", "a+b 100% secret", "Read only", "Full access");
    }

    @ParameterizedTest
    @CsvSource({
        "ambiguous, a+b %41 secret, client_secret_basic, true",
        "ambiguous, a+b %41 secret, client_secret_basic, false",
        "ambiguous, a+b %41 secret, client_secret_post, true",
        "plain, a+b 100% secret, client_secret_basic, true",
        "plain, a+b 100% secret, client_secret_basic, false"
    })
    void aSecretWorksHoweverItIsSent(String id, String secret, String method, boolean encoded) {
        ClientRegistration client = registration(id, secret)
                .clientAuthenticationMethod(new ClientAuthenticationMethod(method))
                .build();

        OAuth2AccessToken token = requestToken(client, encoded);

        assertThat(token.getScopes()).containsExactly("Read%20only");
        var caller = new Protocol(server, api.rest())
                .whoami("Bearer " + token.getTokenValue())
                .jsonPath();
        assertThat(caller.getString("userIdentifier")).isEqualTo(id);
        assertThat(caller.getList("roleNames")).containsExactly("Read only");
    }

    @Test
    void aRefusalReachesTheApplicationAsAnOAuthError() {
        ClientRegistration client =
                registration("plain", "a+b 100% secret").scope("Unknown").build();

        assertThatExceptionOfType(OAuth2AuthorizationException.class)
                .isThrownBy(() -> requestToken(client, true))
                .satisfies(e -> assertThat(e.getError().getErrorCode()).isEqualTo("invalid_scope"));
    }

    private ClientRegistration.Builder registration(String id, String secret) {
        return ClientRegistrations.fromIssuerLocation(server.url() + api.rest())
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .clientId(id)
                .clientSecret(secret)
                .scope("Read%20only");
    }

    private static OAuth2AccessToken requestToken(ClientRegistration client, boolean encoded) {
        var headers = new DefaultOAuth2TokenRequestHeadersConverter<OAuth2ClientCredentialsGrantRequest>();
        headers.setEncodeClientCredentials(encoded);
        var endpoint = new RestClientClientCredentialsTokenResponseClient();
        endpoint.setHeadersConverter(headers);
        return endpoint.getTokenResponse(new OAuth2ClientCredentialsGrantRequest(client))
                .getAccessToken();
    }
}
