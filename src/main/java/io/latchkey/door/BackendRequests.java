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

    public static GateRequest read(
            ApiFacts api,
            String method,
            ResourcePath resource,
            MultiMap headers,
            @Nullable String query,
            InetAddress address) {
        List<String> methods = MethodOverrides.allMethods(method, headers, query);
        Credential credential = Credentials.read(headers, methods, query);
        if (isWebSocket(headers)) {
            // A WebSocket can write.
            methods = Stream.concat(methods.stream(), Stream.of("POST")).toList();
        }
        return new GateRequest(api, credential, address, new Action(methods, resource));
    }

    // Traefik and Envoy leave Upgrade out of a check, but no handshake works without the key.
    private static boolean isWebSocket(MultiMap headers) {
        return headers.contains(WEB_SOCKET_KEY)
                || (headers.contains(HttpHeaders.UPGRADE)
                        && headers.getAll(HttpHeaders.UPGRADE).stream()
                                .anyMatch(protocol -> AsciiString.containsIgnoreCase(protocol, "websocket")));
    }
}
