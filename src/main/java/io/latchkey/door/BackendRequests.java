package io.latchkey.door;

import io.latchkey.api.ApiFacts;
import io.latchkey.gate.Action;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.GateRequest;
import io.latchkey.grant.ResourcePath;
import io.netty.util.AsciiString;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads everything that a back end might do for a request. Latchkey cannot know whether the back end obeys a method
 * override, so the caller needs the right to the request's own method and to each override.
 */
public final class BackendRequests {
    private static final CharSequence WEB_SOCKET_KEY = HttpHeaders.createOptimized("sec-websocket-key");

    private BackendRequests() {}

    /** The {@code prefix} is the path that stands for the API's root in the client's URLs. */
    public static GateRequest read(
            ApiFacts api,
            String method,
            String prefix,
            ResourcePath resource,
            MultiMap headers,
            @Nullable String query,
            InetAddress address) {
        List<String> methods = MethodOverrides.allMethods(method, headers, query);
        Credential credential = Credentials.read(api.credentialHeader(), headers, methods, query);
        if (isWebSocket(headers)) {
            // A WebSocket can write.
            methods = Stream.concat(methods.stream(), Stream.of("POST")).toList();
        }
        Action action = WebDavHeaders.applyTo(methods)
                ? new Action(methods, resource, WebDavHeaders.depth(headers), destination(methods, headers, prefix))
                : new Action(methods, resource, null, null);
        return new GateRequest(api, credential, address, action);
    }

    private static @Nullable ResourcePath destination(List<String> methods, MultiMap headers, String prefix) {
        String path = WebDavHeaders.destination(headers, prefix);
        if (path != null) {
            return ResourcePath.ofRequest(path);
        }
        // These always have one, so a gateway has left it out of its check. It could then be anywhere.
        return methods.stream().anyMatch(method -> method.matches("(?i)COPY|MOVE")) ? ResourcePath.ROOT : null;
    }

    // Traefik and Envoy leave Upgrade out of a check, but no handshake works without the key.
    private static boolean isWebSocket(MultiMap headers) {
        return headers.contains(WEB_SOCKET_KEY)
                || (headers.contains(HttpHeaders.UPGRADE)
                        && headers.getAll(HttpHeaders.UPGRADE).stream()
                                .anyMatch(protocol -> AsciiString.containsIgnoreCase(protocol, "websocket")));
    }
}
