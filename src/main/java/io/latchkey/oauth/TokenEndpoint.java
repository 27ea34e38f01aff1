package io.latchkey.oauth;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.EventLoop;
import io.latchkey.gate.Action;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.gate.PublicUrls;
import io.latchkey.input.Checks;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.problem.Problem;
import io.latchkey.signon.JwtSignOn;
import io.latchkey.signon.PasswordSignOn;
import io.latchkey.wire.Json;
import io.latchkey.wire.Scopes;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** {@code @token} (RFC 6749 section 3.2). Each grant has a method of its own, and all end in the same kind of token. */
@Singleton
class TokenEndpoint {
    private static final String CLIENT_CREDENTIALS = "client_credentials";
    private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
    private static final String JWT_BEARER = "urn:ietf:params:oauth:grant-type:jwt-bearer";
    static final List<String> GRANT_TYPES = List.of(CLIENT_CREDENTIALS, EXCHANGE, JWT_BEARER);

    private static final String TOKEN_TYPE = "urn:ietf:params:oauth:token-type:";
    private static final String ACCESS_TOKEN = TOKEN_TYPE + "access_token";
    private static final List<String> SUBJECT_TYPES =
            List.of(TOKEN_TYPE + "jwt", TOKEN_TYPE + "id_token", ACCESS_TOKEN);

    private record Asked(ApiFacts api, TokenForm form, HttpServerRequest request, InetAddress address) {
        Credential client() {
            return OAuthClient.credential(api, request, form.fields());
        }
    }

    private final Gate gate;
    private final PasswordSignOn passwords;
    private final JwtSignOn jwts;
    private final ClientAddresses addresses;
    private final PublicUrls urls;
    private final Clock clock;

    TokenEndpoint(
            Gate gate,
            PasswordSignOn passwords,
            JwtSignOn jwts,
            ClientAddresses addresses,
            PublicUrls urls,
            Clock clock) {
        this.gate = gate;
        this.passwords = passwords;
        this.jwts = jwts;
        this.addresses = addresses;
        this.urls = urls;
        this.clock = clock;
    }

    void handle(HttpServerRequest request, ApiUrl url, byte[] body) {
        // RFC 6749 section 5.2: the challenge names the scheme that clients use here.
        Consumer<Problem> refuse = problem ->
                OAuthReplies.refuse(problem.withChallenge("Basic realm=\"" + url.api() + "\""), request.response());
        EventLoop.then(gate.findApi(url.api(), url.selector()), refuse, api -> {
            TokenForm form = TokenForm.read(body);
            String grant = form.required("grant_type");
            form.requireResourcesWithin(
                    List.of(urls.of(api, url.selector(), request), urls.direct(api, url.selector(), request)));
            EventLoop.then(
                    grant(grant, new Asked(api, form, request, addresses.of(request))),
                    refuse,
                    token -> OAuthReplies.send(
                            request.response().putHeader("Pragma", "no-cache"),
                            Buffer.buffer(reply(api, token, grant).toString())));
        });
    }

    private CompletableFuture<IssuedToken> grant(String type, Asked asked) {
        return switch (type) {
            case CLIENT_CREDENTIALS -> clientCredentials(asked);
            case EXCHANGE -> exchange(asked);
            case JWT_BEARER -> withJwt(asked, asked.form.required("assertion"));
            default ->
                throw Problem.badTokenRequest(
                                Problem.UNSUPPORTED_GRANT_TYPE,
                                "grant_type: must be one of " + String.join(", ", GRANT_TYPES))
                        .exception();
        };
    }

    // RFC 6749 section 4.4
    private CompletableFuture<IssuedToken> clientCredentials(Asked asked) {
        if (!(asked.client() instanceof Credential.Basic client && client.isOAuthClient())) {
            throw Problem.noCredential("send a user's name and password as the client id and secret")
                    .exception();
        }
        return passwords.signOnClient(asked.api, client.readings(), asked.form.scope(), asked.address);
    }

    // RFC 8693 section 2.1
    private CompletableFuture<IssuedToken> exchange(Asked asked) {
        Map<String, String> fields = asked.form.fields();
        Checks.require(
                SUBJECT_TYPES.contains(fields.getOrDefault("subject_token_type", ACCESS_TOKEN)),
                "subject_token_type",
                "must be one of " + String.join(", ", SUBJECT_TYPES));
        Checks.require(
                fields.getOrDefault("requested_token_type", ACCESS_TOKEN).equals(ACCESS_TOKEN),
                "requested_token_type",
                "can only be " + ACCESS_TOKEN);
        Checks.require(!fields.containsKey("actor_token"), "actor_token", "is not supported");
        return withJwt(asked, asked.form.required("subject_token"));
    }

    // RFC 7523 section 3.1: the JWT is proof enough, but client credentials that are sent must be right.
    private CompletableFuture<IssuedToken> withJwt(Asked asked, String jwt) {
        Supplier<CompletableFuture<IssuedToken>> signOn =
                () -> jwts.signOn(asked.api, jwt, asked.form.scope(), asked.address);
        if (!OAuthClient.isPresented(asked.api, asked.request, asked.form.fields())) {
            return signOn.get();
        }
        return gate.examine(new GateRequest(asked.api, asked.client(), asked.address, Action.NONE))
                .thenCompose(decision -> decision instanceof Decision.Denied denied
                        ? CompletableFuture.failedFuture(denied.problem().exception())
                        : signOn.get());
    }

    // RFC 6749 section 5.1
    private ObjectNode reply(ApiFacts api, IssuedToken token, String grant) {
        long millis = Duration.between(clock.instant(), requireNonNull(token.expiration()))
                .toMillis();
        ObjectNode reply = Json.object()
                .put("access_token", token.value().reveal())
                .put("token_type", "Bearer")
                .put("expires_in", Math.max(0, Math.round(millis / 1000.0)))
                .put(
                        "scope",
                        Scopes.write(api.rolesOf(token.roleIds()).stream()
                                .map(RoleFacts::name)
                                .toList()));
        return grant.equals(EXCHANGE) ? reply.put("issued_token_type", ACCESS_TOKEN) : reply;
    }
}
