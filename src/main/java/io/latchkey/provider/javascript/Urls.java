package io.latchkey.provider.javascript;

import io.latchkey.wire.PercentCoding;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the URLs that scripts build by joining strings, often with a name or password pasted in as it was typed. */
final class Urls {
    private static final Pattern ORIGIN = Pattern.compile("https?://[^/?]*", Pattern.CASE_INSENSITIVE);
    // All that RFC 3986 bars from a path or query. That includes "#", which would cut off the rest of a password.
    private static final Pattern ILLEGAL = Pattern.compile("[^A-Za-z0-9._~!$&'()*+,;=:@/?%-]+|%(?![0-9A-Fa-f]{2})");

    private Urls() {}

    static URI parse(String url, Map<String, String> parameters) throws IOException {
        StringBuilder full = new StringBuilder(url);
        parameters.forEach((name, value) -> full.append(full.indexOf("?") < 0 ? '?' : '&')
                .append(PercentCoding.encode(name))
                .append('=')
                .append(PercentCoding.encode(value)));
        Matcher origin = ORIGIN.matcher(full);
        int rest = origin.lookingAt() ? origin.end() : 0;
        return checked(toUri(full.substring(0, rest) + escape(full.substring(rest))));
    }

    /** The target of a {@code Location} header. */
    static URI resolve(URI base, String location) throws IOException {
        String path = base.getRawPath().isEmpty() ? "/" : base.getRawPath();
        // URI.resolve follows RFC 2396, which drops the last segment before a bare query.
        return checked(
                toUri(origin(base) + path).resolve(toUri(location.startsWith("?") ? path + location : location)));
    }

    static String escape(String pathAndQuery) {
        return ILLEGAL.matcher(pathAndQuery).replaceAll(illegal -> PercentCoding.encode(illegal.group()));
    }

    static boolean isHttps(URI uri) {
        return "https".equalsIgnoreCase(uri.getScheme());
    }

    static int port(URI uri) {
        return uri.getPort() >= 0 ? uri.getPort() : isHttps(uri) ? 443 : 80;
    }

    static String origin(URI uri) {
        return (uri.getScheme() + "://" + uri.getHost() + ":" + port(uri)).toLowerCase(Locale.ROOT);
    }

    private static URI toUri(String text) throws IOException {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            // Not chained: its message quotes the URL.
            throw new IOException("the URL is malformed");
        }
    }

    private static URI checked(URI uri) throws IOException {
        boolean http = isHttps(uri) || "http".equalsIgnoreCase(uri.getScheme());
        if (!http || uri.getHost() == null || uri.getRawUserInfo() != null || port(uri) > 65_535) {
            throw new IOException("the URL must be http or https, with a host and without a user name");
        }
        return uri;
    }
}
