package io.latchkey.provider.javascript;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One request of a script. Its URL, headers and body may all hold passwords, so messages name only the origin. */
record HttpCall(
        String method,
        URI uri,
        Map<String, String> headers,
        @Nullable String body) {
    // The HTTP client writes these itself and refuses them from us.
    private static final Set<String> MANAGED = Set.of("connection", "content-length", "expect", "host", "upgrade");
    private static final Set<String> SAFE_ELSEWHERE = Set.of("accept", "content-type");

    HttpRequest toRequest() throws IOException {
        try {
            HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                    .method(method, body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(body));
            headers.forEach((name, value) -> {
                if (!MANAGED.contains(name.toLowerCase(Locale.ROOT))) {
                    request.header(name, value);
                }
            });
            return request.build();
        } catch (IllegalArgumentException e) {
            throw new IOException("a header has a character that HTTP does not allow");
        }
    }

    /** The request that follows a redirect (RFC 9110 section 15.4). The script's credentials stay with their origin. */
    HttpCall redirect(int status, URI target) {
        Map<String, String> kept = new TreeMap<>(headers);
        if (!Urls.origin(target).equals(Urls.origin(uri))) {
            kept.keySet().removeIf(name -> !SAFE_ELSEWHERE.contains(name.toLowerCase(Locale.ROOT)));
        }
        boolean becomesGet = status == 303 || (status < 303 && method.equals("POST"));
        return becomesGet ? new HttpCall("GET", target, kept, null) : new HttpCall(method, target, kept, body);
    }

    @Override
    public String toString() {
        return method + " " + Urls.origin(uri);
    }
}
