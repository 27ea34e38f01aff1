package io.latchkey.door;

import io.latchkey.problem.Problem;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a request's URL may hold. No message repeats it, as it may carry a token. */
public final class UrlRules {
    private static final Pattern DOT_SEGMENT = Pattern.compile("/(?:\\.|%2[eE]){1,2}(?:/|$)");

    private UrlRules() {}

    /** For a URL that goes to a back end: anything that keeps its place in a request line. */
    public static void requireForwardable(String url) {
        for (int i = 0; i < url.length(); i++) {
            char c = url.charAt(i);
            if (c <= ' ' || c == 0x7F || c == '#') {
                throw Problem.badInput("The URL has a space, a control character or a # that is not encoded")
                        .exception();
            }
        }
    }

    /**
     * The rest of a path after a prefix of whole segments, or null if it has no such prefix. The prefix must be spelt
     * the same, because nobody knows how a back end would route another spelling.
     */
    public static @Nullable String below(String prefix, String path) {
        int length = prefix.endsWith("/") ? prefix.length() - 1 : prefix.length();
        boolean inside =
                path.regionMatches(0, prefix, 0, length) && (path.length() == length || path.charAt(length) == '/');
        return inside ? path.substring(length) : null;
    }

    /**
     * For a URL that Latchkey serves itself. Quarkus would resolve dot segments, and so lead a request that a gateway
     * admitted for one prefix to the management API.
     */
    public static @Nullable Problem faultOfOwn(String url, String path) {
        try {
            var unused = new URI(url);
        } catch (URISyntaxException e) {
            return Problem.badInput("The URL is malformed at character " + (e.getIndex() + 1) + ": " + e.getReason());
        }
        return hasDotSegment(path) ? Problem.badInput("The path has a dot segment") : null;
    }

    public static boolean hasDotSegment(String path) {
        return DOT_SEGMENT.matcher(path).find();
    }
}
