package io.latchkey.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiName;
import io.latchkey.api.ResourcePath;
import io.latchkey.gate.Attempt;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.netty.util.AsciiString;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a back end might do for a request. Whether it honours a method override is unknown, so the caller
 * needs the right to each method in play.
 *
 * @param alsoAs the other methods: overrides, and POST for a WebSocket, which can write
 */
record Intent(String method, ResourcePath resource, List<String> alsoAs, Credential credential) {
    private static final CharSequence WEB_SOCKET_KEY = HttpHeaders.createOptimized("sec-websocket-key");

    /** There are seven that a grant can cover, so the eighth is refused and the rest need no look. */
    private static final int MAX_METHODS = 8;

    static Intent of(String method, ResourcePath resource, MultiMap headers, @Nullable String query) {
        List<String> others = new ArrayList<>(Query.methodOverrides(query));
        for (Map.Entry<String, String> header : headers) {
            GuardedHeader guarded = GuardedHeader.resembling(header.getKey());
            if (guarded != null && guarded.kind() == GuardedHeader.Kind.METHOD && guarded.isSpelt(header.getKey())) {
                others.add(header.getValue());
            }
        }
        others.replaceAll(name -> name.strip().toUpperCase(Locale.ROOT));
        others.removeIf(name -> name.isEmpty() || name.equals(method));
        // A token in the URL is for a request that can only be a GET.
        Credential credential = Credentials.read(headers, others.isEmpty() ? method : "", query);
        if (isWebSocket(headers)) {
            others.add("POST");
        }
        return new Intent(
                method,
                resource,
                others.isEmpty()
                        ? List.of()
                        : others.stream().distinct().limit(MAX_METHODS).toList(),
                credential);
    }

    CompletableFuture<Decision> check(Gate gate, ApiName api, @Nullable String version, InetAddress address) {
        Attempt attempt = new Attempt(api, version, credential, address);
        return andOthers(gate.check(attempt, method, resource), gate, version, address);
    }

    CompletableFuture<Decision> recheck(Gate gate, Decision.Allowed earlier, String version, InetAddress address) {
        return andOthers(gate.recheck(earlier, version, address, method, resource), gate, version, address);
    }

    private CompletableFuture<Decision> andOthers(
            CompletableFuture<Decision> first, Gate gate, @Nullable String version, InetAddress address) {
        CompletableFuture<Decision> all = first;
        for (String other : alsoAs) {
            all = all.thenCompose(decision -> decision instanceof Decision.Allowed allowed
                    ? gate.recheck(allowed, version, address, other, resource)
                    : completedFuture(decision));
        }
        return all;
    }

    // Traefik and Envoy leave Upgrade out of a check, but no handshake works without the key.
    private static boolean isWebSocket(MultiMap headers) {
        return headers.contains(WEB_SOCKET_KEY)
                || (headers.contains(HttpHeaders.UPGRADE)
                        && headers.getAll(HttpHeaders.UPGRADE).stream()
                                .anyMatch(protocol -> AsciiString.containsIgnoreCase(protocol, "websocket")));
    }
}
