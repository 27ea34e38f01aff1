package io.latchkey.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import io.vertx.core.net.SocketAddress;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Where one version of an API is served. The address comes from the API's settings alone; a request adds only to the
 * path.
 *
 * @param host as in a URL, so an IPv6 address has its brackets
 * @param origin scheme and authority
 * @param basePath empty, or with a leading slash and no trailing one
 */
record Upstream(boolean secure, String host, SocketAddress address, String origin, String basePath) {

    static Upstream of(String url, String version) {
        URI uri = URI.create(URI.create(url.replace("{version}", version)).toASCIIString());
        boolean secure = "https".equalsIgnoreCase(uri.getScheme());
        // URI.getHost is null for a name with an underscore, which container networks allow.
        String authority = uri.getRawAuthority();
        int colon = authority.lastIndexOf(':');
        boolean hasPort = colon > authority.lastIndexOf(']');
        String host = hasPort ? authority.substring(0, colon) : authority;
        String digits = hasPort ? authority.substring(colon + 1) : "";
        int port = digits.isEmpty() ? (secure ? 443 : 80) : Integer.parseInt(digits);
        String path = uri.getRawPath();
        return new Upstream(
                secure,
                host,
                SocketAddress.inetSocketAddress(port, host),
                uri.getScheme() + "://" + authority,
                path.endsWith("/") ? path.substring(0, path.length() - 1) : path);
    }

    /** The request target for a resource, which is empty or starts with a slash. */
    String target(String resource, @Nullable String query) {
        String path = basePath.isEmpty() && resource.isEmpty() ? "/" : basePath.concat(resource);
        return escapeRawBytes(query == null ? path : path + '?' + query);
    }

    String authority() {
        return origin.substring(origin.indexOf("//") + 2);
    }

    // The server reads a byte as a character, and the client would write that character as UTF-8.
    private static String escapeRawBytes(String target) {
        return Text.isAscii(target) ? target : PercentCoding.escape(target.getBytes(ISO_8859_1), ascii -> true);
    }
}
