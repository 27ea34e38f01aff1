package io.latchkey.oauth;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiFacts;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.EventLoop;
import io.latchkey.gate.Action;
import io.latchkey.gate.Arrival;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.problem.Problem;
import io.latchkey.protocol.SelfService;
import io.latchkey.token.TokenValues;
import io.latchkey.trust.Jwt;
import io.latchkey.wire.BodyReader;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.QueryString;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code @introspect} (RFC 7662) and {@code @revoke} (RFC 7009), and the way to the {@link TokenEndpoint}. */
@Singleton
public final class OAuthEndpoints {
    private static final int MAX_BODY = 64 * 1024;
    private static final Set<String> ENDPOINTS = Set.of("introspect", "revoke", "token");

    private final Gate gate;
    private final SelfService selfService;
    private final ClientAddresses addresses;

    private final TokenEndpoint tokens;

    OAuthEndpoints(Gate gate, SelfService selfService, ClientAddresses addresses, TokenEndpoint tokens) {
        this.tokens = tokens;
        this.gate = gate;
        this.selfService = selfService;
        this.addresses = addresses;
    }

    /** Returns false, having done nothing, for any other endpoint. */
    public boolean handle(HttpServerRequest request, ApiUrl url) {
        String endpoint = requireNonNullElse(url.endpoint(), "");
        Consumer<Problem> refuse = problem -> OAuthReplies.refuse(problem, request.response());
        if (endpoint.equals(Discovery.AUTHORIZATION_ENDPOINT)) {
            refuse.accept(Problem.badTokenRequest(
                    Problem.UNSUPPORTED_RESPONSE_TYPE,
                    "Latchkey has no log-in through a browser; use the token endpoint"));
        } else if (!ENDPOINTS.contains(endpoint)) {
            return false;
        } else if (!request.method().equals(HttpMethod.POST)) {
            refuse.accept(Problem.methodNotAllowed("Use POST").withHeader("Allow", "POST"));
        } else if (endpoint.equals("token")) {
            // Nothing but a JWT can make this form too large.
            EventLoop.then(
                    BodyReader.read(request, MAX_BODY),
                    unread -> refuse.accept(
                            unread.statusCode() == 413 ? Jwt.tooLong().problem() : unread),
                    body -> tokens.handle(request, url, body));
        } else {
            BiConsumer<Problem, @Nullable ApiFacts> turnAway =
                    (unread, api) -> refuse.accept(gate.turnAway(unread, api, Arrival.of(request)));
            EventLoop.then(
                    BodyReader.read(request, MAX_BODY),
                    unread -> turnAway.accept(unread, null),
                    body -> EventLoop.withApi(
                            gate.findApi(url.api(), url.selector()),
                            turnAway,
                            api -> serve(request, api, endpoint.equals("introspect"), QueryString.form(body), refuse)));
        }
        return true;
    }

    private void serve(
            HttpServerRequest request,
            ApiFacts api,
            boolean introspect,
            Map<String, String> form,
            Consumer<Problem> refuse) {
        InetAddress address = addresses.of(request);
        Runnable act = introspect
                ? () -> introspect(api, form, request.response(), refuse)
                : () -> revoke(api, token(form), address, request.response(), refuse);
        // Holding a token is right enough to end it, but a client that names itself must be who it says.
        if (!introspect && !OAuthClient.isPresented(api, request, form)) {
            act.run();
            return;
        }
        var client = new GateRequest(api, OAuthClient.credential(api, request, form), address, Action.NONE);
        EventLoop.ifAllowed(gate.decide(client, Arrival.of(request)), refuse, known -> {
            known.addLimitHeaders(request.response().headers());
            act.run();
        });
    }

    private void introspect(
            ApiFacts api, Map<String, String> form, HttpServerResponse response, Consumer<Problem> refuse) {
        String clientIp = form.getOrDefault("client_ip", "");
        InetAddress holder = clientIp.isEmpty() ? null : Cidr.address(clientIp);
        if (holder == null && !clientIp.isEmpty()) {
            throw Problem.badInput("client_ip", "must be an IP address").exception();
        }
        EventLoop.then(gate.examine(new GateRequest(api, token(form), holder, Action.NONE)), refuse, decision -> {
            if (decision instanceof Decision.Allowed allowed) {
                OAuthReplies.send(
                        response, Buffer.buffer(allowed.caller().identity().introspection()));
            } else if (decision instanceof Decision.Unavailable unavailable) {
                refuse.accept(unavailable.problem());
            } else {
                // RFC 7662 section 2.2: no reason is given.
                OAuthReplies.send(response, Buffer.buffer("{\"active\":false}"));
            }
        });
    }

    private void revoke(
            ApiFacts api,
            Credential token,
            InetAddress address,
            HttpServerResponse response,
            Consumer<Problem> refuse) {
        Runnable done = () -> OAuthReplies.send(response, Buffer.buffer("{}"));

        // RFC 7009 section 2.2: an invalid token is no error.
        if (token instanceof Credential.Token valid) {
            EventLoop.then(
                    selfService.disable(api, valid.value(), address),
                    problem -> {
                        if (problem.equals(Problem.TOKEN_NOT_FOUND)) {
                            done.run();
                        } else {
                            refuse.accept(problem);
                        }
                    },
                    disabled -> done.run());
        } else {
            done.run();
        }
    }

    private static Credential token(Map<String, String> form) {
        // A token has no spaces, so one inside it is a + that the client did not encode.
        String value = TokenValues.presented(form.getOrDefault("token", "")).replace(' ', '+');
        if (value.isEmpty()) {
            throw Problem.badInput("token", "is required, in a body of type application/x-www-form-urlencoded")
                    .exception();
        }
        return Credentials.token(value, Credential.Kind.HEADER);
    }
}
