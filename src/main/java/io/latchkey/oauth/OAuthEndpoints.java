package io.latchkey.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.EventLoop;
import io.latchkey.gate.Action;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.protocol.SelfService;
import io.latchkey.token.TokenValues;
import io.latchkey.wire.BodyReader;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import io.latchkey.wire.QueryString;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.Map;
import java.util.function.Consumer;

/** {@code @introspect} (RFC 7662) and {@code @revoke} (RFC 7009). */
@Singleton
public final class OAuthEndpoints {
    private static final int MAX_BODY = 64 * 1024;
    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");
    private static final CharSequence NO_STORE = HttpHeaders.createOptimized("no-store");

    private final Gate gate;
    private final SelfService selfService;
    private final ClientAddresses addresses;

    OAuthEndpoints(Gate gate, SelfService selfService, ClientAddresses addresses) {
        this.gate = gate;
        this.selfService = selfService;
        this.addresses = addresses;
    }

    /** Returns false, having done nothing, for any other endpoint. */
    public boolean handle(HttpServerRequest request, ApiUrl url) {
        boolean introspect = "introspect".equals(url.endpoint());
        if (!introspect && !"revoke".equals(url.endpoint())) {
            return false;
        }
        Consumer<Problem> refuse = problem -> refuse(problem, request.response());
        if (!request.method().equals(HttpMethod.POST)) {
            refuse.accept(Problem.methodNotAllowed("Use POST").withHeader("Allow", "POST"));
            return true;
        }
        Consumer<Problem> turnAway = unread -> refuse.accept(gate.turnAway(unread));
        EventLoop.then(BodyReader.read(request, MAX_BODY), turnAway, body -> {
            Map<String, String> form = QueryString.form(body);
            InetAddress address = addresses.of(request);
            Consumer<ApiFacts> act = introspect
                    ? api -> introspect(api, form, request.response(), refuse)
                    : api -> revoke(api, token(form), address, request.response(), refuse);
            EventLoop.then(gate.findApi(url.api(), url.selector()), turnAway, api -> {
                // Holding a token is right enough to end it, but a client that names itself must be who it says.
                if (!introspect && !OAuthClient.isPresented(api, request, form)) {
                    act.accept(api);
                } else {
                    Credential client = OAuthClient.credential(api, request, form);
                    EventLoop.ifAllowed(
                            gate.decide(new GateRequest(api, client, address, Action.NONE)), refuse, known -> {
                                known.addLimitHeaders(request.response().headers());
                                act.accept(api);
                            });
                }
            });
        });
        return true;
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
                reply(response, Buffer.buffer(allowed.caller().identity().introspection()));
            } else if (decision instanceof Decision.Unavailable unavailable) {
                refuse.accept(unavailable.problem());
            } else {
                // RFC 7662 section 2.2: no reason is given.
                reply(response, Buffer.buffer("{\"active\":false}"));
            }
        });
    }

    private void revoke(
            ApiFacts api,
            Credential token,
            InetAddress address,
            HttpServerResponse response,
            Consumer<Problem> refuse) {
        Runnable done = () -> reply(response, Buffer.buffer("{}"));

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

    private static void reply(HttpServerResponse response, Buffer json) {
        if (!response.closed() && !response.headWritten()) {
            response.headers().add(HttpHeaders.CONTENT_TYPE, JSON).add(HttpHeaders.CACHE_CONTROL, NO_STORE);
            response.end(json);
        }
    }

    /** Latchkey's error, with the members of RFC 6749 section 5.2 beside its own. */
    private static void refuse(Problem problem, HttpServerResponse response) {
        if (response.closed() || response.headWritten()) {
            return;
        }
        String error = switch (problem.statusCode()) {
            case 401 -> "invalid_client";
            case 403 -> "unauthorized_client";
            case 429, 503 -> "temporarily_unavailable";
            case 500 -> "server_error";
            default -> "invalid_request";
        };
        ObjectNode body = (ObjectNode) Json.read(new String(ProblemReplies.body(problem), UTF_8));
        body.put("error", error).put("error_description", problem.errorMessage().replaceAll("[^ !#-\\[\\]-~]", "?"));
        if (problem.statusCode() == 401) {
            response.putHeader(Problem.CHALLENGE, "Bearer");
        }
        problem.headers().forEach(response::putHeader);
        reply(response.setStatusCode(problem.statusCode()), Buffer.buffer(body.toString()));
    }
}
