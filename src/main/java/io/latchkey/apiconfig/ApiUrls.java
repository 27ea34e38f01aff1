package io.latchkey.apiconfig;

import static io.latchkey.input.Checks.require;

import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the URLs, paths and origins among an API's settings. Each method returns its value, or throws a 400. */
final class ApiUrls {
    private static final int MAX_URL = 2048;
    private static final String HOST = "(?:\\[[0-9a-f:.]+]|[a-z0-9_][a-z0-9_.-]*)(?::(?<port>[0-9]{1,5}))?";
    private static final Pattern UPSTREAM =
            Pattern.compile("(?i)https?://" + HOST + "(?<path>/[\\w.~!$&'()*+,;=:@%/-]*)?");
    private static final Pattern ORIGIN = Pattern.compile("[a-z][a-z0-9+.-]*://" + HOST);

    private ApiUrls() {}

    static @Nullable String upstream(@Nullable String url) {
        return baseUrl("upstream", url);
    }

    /** Clients compare it with what they were given, and add paths to it, so it has no slash at its end. */
    static @Nullable String publicUrl(@Nullable String url) {
        return baseUrl("publicUrl", url == null ? null : url.replaceFirst("/$", ""));
    }

    private static @Nullable String baseUrl(String field, @Nullable String url) {
        if (url == null) {
            return null;
        }
        // The @ can stand in a path but not in a host, which is where {version} may and may not.
        String plain = url.replace("{version}", "@v");
        Matcher parts = UPSTREAM.matcher(plain);
        require(
                parts.matches() && hasValidPort(parts) && isUri(plain),
                field,
                "must be an http or https URL without user, query or fragment; its path may hold {version}");
        if (parts.group("path") != null) {
            checkPath(field, parts.group("path"));
        }
        return url;
    }

    static @Nullable String gatewayPrefix(@Nullable String path) {
        if (path != null) {
            require(path.matches("/[!-~]*"), "gatewayPrefix", "must be a percent-encoded path that starts with /");
            checkPath("gatewayPrefix", path);
        }
        return path;
    }

    private static void checkPath(String field, String path) {
        try {
            ResourcePath.parse(path);
        } catch (ProblemException e) {
            throw Problem.badInput(field, e.problem().errorMessage()).exception();
        }
    }

    /** Browsers send an origin in one spelling only, so any other would never match. */
    static String origin(String field, String origin) {
        Matcher parts = ORIGIN.matcher(origin);
        boolean valid = origin.length() <= MAX_URL
                && parts.matches()
                && hasValidPort(parts)
                && !origin.matches("http:.*:80|https:.*:443");
        require(
                valid || origin.equals("*"),
                field,
                "must be * or an origin such as https://app.example.com: lower case, with no path or default port");
        return origin;
    }

    private static boolean isUri(String url) {
        try {
            return new URI(url).isAbsolute();
        } catch (URISyntaxException e) {
            return false;
        }
    }

    private static boolean hasValidPort(Matcher url) {
        int port = url.group("port") == null ? 80 : Integer.parseInt(url.group("port"));
        return port > 0 && port <= 65_535;
    }
}
