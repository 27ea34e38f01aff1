package io.latchkey.oauth;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.door.ApiUrl;
import io.latchkey.door.EventLoop;
import io.latchkey.gate.Gate;
import io.latchkey.gate.PublicUrls;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.wire.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;

/** Each API's metadata as an authorization server (RFC 8414) and as a protected resource (RFC 9728). */
@Singleton
public class Discovery {
    /** Some clients refuse metadata without one, although no grant here uses it. */
    static final String AUTHORIZATION_ENDPOINT = "latchkey/authorize";

    private static final String REST = "/rest/";
    private static final List<String> CLIENT_METHODS = List.of("client_secret_basic", "client_secret_post");

    private final Gate gate;
    private final PublicUrls urls;

    Discovery(Gate gate, PublicUrls urls) {
        this.gate = gate;
        this.urls = urls;
    }

    /** Returns false, having done nothing, for any other path. */
    public boolean handle(HttpServerRequest request) {
        boolean ofResource = request.path().startsWith(PublicUrls.RESOURCE_METADATA + REST);
        String start = (ofResource ? PublicUrls.RESOURCE_METADATA : PublicUrls.SERVER_METADATA) + REST;
        ApiUrl url = request.path().startsWith(start) ? ApiUrl.parse(request.path(), start.length()) : null;
        if (url == null || (!ofResource && url.remainder().length() > 1)) {
            return false;
        }
        HttpServerResponse response = request.response().putHeader("Access-Control-Allow-Origin", "*");
        switch (request.method().name()) {
            case "GET", "HEAD" ->
                EventLoop.then(
                        gate.findApi(url.api(), url.selector()),
                        // Clients try several well-known paths, and only a 404 tells them to go on.
                        problem -> ProblemReplies.send(
                                problem.statusCode() == 401 ? Problem.notFound("No such API") : problem, response),
                        api -> {
                            String base = urls.of(api, url.selector(), request);
                            OAuthReplies.send(
                                    response,
                                    Buffer.buffer(Json.indented(
                                            ofResource ? resource(base, url.remainder()) : server(base))));
                        });
            case "OPTIONS" ->
                response.putHeader("Access-Control-Allow-Headers", "*")
                        .setStatusCode(204)
                        .end();
            default ->
                ProblemReplies.send(Problem.methodNotAllowed("Use GET").withHeader("Allow", "GET, HEAD"), response);
        }
        return true;
    }

    /** A client may ask about any URL of the API, and must get that URL back (RFC 9728 section 3.3). */
    private static ObjectNode resource(String base, String below) {
        ObjectNode metadata = Json.object().put("resource", base + below);
        metadata.putArray("authorization_servers").add(base);
        metadata.putArray("bearer_methods_supported").add("header");
        return metadata;
    }

    /** It lists no scopes, because anyone can read it and they are the API's roles. */
    private static ObjectNode server(String base) {
        ObjectNode metadata = Json.object()
                .put("issuer", base)
                .put("authorization_endpoint", base + "/@" + AUTHORIZATION_ENDPOINT)
                .put("token_endpoint", base + "/@token")
                .put("introspection_endpoint", base + "/@introspect")
                .put("revocation_endpoint", base + "/@revoke");
        metadata.putArray("response_types_supported");
        metadata.set("grant_types_supported", Json.tree(TokenEndpoint.GRANT_TYPES));
        JsonNode orNone = Json.tree(
                Stream.concat(CLIENT_METHODS.stream(), Stream.of("none")).toList());
        metadata.set("token_endpoint_auth_methods_supported", orNone);
        metadata.set("revocation_endpoint_auth_methods_supported", orNone);
        metadata.set("introspection_endpoint_auth_methods_supported", Json.tree(CLIENT_METHODS));
        return metadata;
    }
}
