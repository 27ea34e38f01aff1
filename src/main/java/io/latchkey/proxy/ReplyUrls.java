package io.latchkey.proxy;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the URLs and cookie paths in a reply's headers, so that those inside the upstream lead back through the proxy.
 *
 * @param publicPrefix the path that stands for the upstream
 * @param publicHosts the hosts, with or without a port, that the back end may have taken from X-Forwarded headers
 */
record ReplyUrls(Upstream upstream, String publicPrefix, List<String> publicHosts) {
    private static final HeaderNames HEADERS = new HeaderNames(
            List.of("location", "content-location", "operation-location", "link", "refresh", "set-cookie"));
    private static final Pattern ABSOLUTE = Pattern.compile("(?i)(?:https?:)?//([^/?#]*)");
    /** A quoted parameter is matched too, so that no bracket inside one is taken for a link's. */
    private static final Pattern LINK = Pattern.compile("<([^<>]*+)>|\"(?:[^\"\\\\]++|\\\\.)*+\"");

    private static final Pattern REFRESH = Pattern.compile("(?i)(?<=[;,])(\\s*+(?:url\\s*+=\\s*+)?['\"]?)([^'\"\\s]+)");

    static boolean canBeIn(String header) {
        return HEADERS.contains(header);
    }

    String rewrite(String header, String value) {
        return switch (header.toLowerCase(Locale.ROOT)) {
            case "link" ->
                LINK.matcher(value)
                        .replaceAll(link -> Matcher.quoteReplacement(
                                link.group(1) == null ? link.group() : "<" + url(link.group(1)) + ">"));
            case "refresh" ->
                REFRESH.matcher(value)
                        .replaceFirst(found -> Matcher.quoteReplacement(found.group(1) + url(found.group(2))));
            case "set-cookie" -> cookie(value);
            default -> url(value);
        };
    }

    private String url(String url) {
        Matcher absolute = ABSOLUTE.matcher(url);
        if (!absolute.lookingAt()) {
            return url.startsWith("/") ? requireNonNullElse(publicPath(url), url) : url;
        }
        String host = withoutDefaultPort(absolute.group(1));
        String path = publicPath(url.substring(absolute.end()));
        if (path == null) {
            return url;
        }
        if (publicHosts.stream().map(ReplyUrls::withoutDefaultPort).anyMatch(host::equalsIgnoreCase)) {
            return absolute.group() + path;
        }
        // Whatever the scheme: a back end may put X-Forwarded-Proto before its own host.
        return host.equalsIgnoreCase(withoutDefaultPort(upstream.authority())) ? path : url;
    }

    /** Null for a path outside the upstream. */
    private @Nullable String publicPath(String path) {
        // The back end may have heeded X-Forwarded-Prefix.
        if (isUnder(path, publicPrefix)) {
            return path;
        }
        return isUnder(path, upstream.basePath())
                ? publicPrefix + path.substring(upstream.basePath().length())
                : null;
    }

    private String cookie(String cookie) {
        // A browser takes such a cookie only with the path /, which covers the proxy's anyway.
        if (cookie.regionMatches(true, 0, "__Host-", 0, "__Host-".length())) {
            return cookie;
        }
        String[] parts = cookie.split(";", -1);
        StringBuilder rewritten = new StringBuilder(parts[0]);
        for (int i = 1; i < parts.length; i++) {
            String[] attribute = parts[i].split("=", 2);
            String name = attribute[0].strip();
            String value = attribute.length < 2 ? "" : attribute[1].strip();
            if (name.equalsIgnoreCase("path") && value.startsWith("/")) {
                rewritten.append(';').append(attribute[0]).append('=').append(cookiePath(value));
            } else if (!name.equalsIgnoreCase("domain")
                    || !value.replaceFirst("^\\.", "").equalsIgnoreCase(upstream.host())) {
                rewritten.append(';').append(parts[i]);
            }
        }
        return rewritten.toString();
    }

    private String cookiePath(String path) {
        boolean coversUpstream = isUnder(upstream.basePath(), path.replaceFirst("/$", ""));
        return coversUpstream ? publicPrefix : requireNonNullElse(publicPath(path), path);
    }

    private static String withoutDefaultPort(String authority) {
        return authority.replaceFirst(":(80|443)$", "");
    }

    private static boolean isUnder(String path, String prefix) {
        return path.startsWith(prefix)
                && (path.length() == prefix.length() || "/?#".indexOf(path.charAt(prefix.length())) >= 0);
    }
}
