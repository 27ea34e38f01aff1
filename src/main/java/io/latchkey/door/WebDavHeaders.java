package io.latchkey.door;

import io.latchkey.grant.MethodRule;
import io.latchkey.grant.Reach;
import io.latchkey.problem.Problem;
import io.netty.util.AsciiString;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.net.URL;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two headers by which a request reaches other resources than its own (RFC 4918 section 10). */
public final class WebDavHeaders {
    public static final String DESTINATION = "Destination";

    private static final Pattern URL = Pattern.compile("(?i)(?:https?://[\\w.:\\[\\]-]+|(?!//))(/[^\\x00-\\x20]*)");

    private WebDavHeaders() {}

    /** An ordinary method ignores both, so a back end is free to give them another meaning there. */
    public static boolean applyTo(List<String> methods) {
        for (String method : methods) {
            if (!MethodRule.isOrdinary(method)) {
                return true;
            }
        }
        return false;
    }

    /** Null if the request has no {@code Depth}. */
    static @Nullable Reach depth(MultiMap headers) {
        List<String> values = headers.getAll("Depth");
        if (values.isEmpty()) {
            return null;
        }
        // A header that Connection names is dropped on the way, and the back end then takes its default.
        boolean arrives = values.size() == 1
                && headers.getAll(HttpHeaders.CONNECTION).stream()
                        .noneMatch(names -> AsciiString.containsIgnoreCase(names, "depth"));
        return switch (arrives ? values.get(0).strip() : "infinity") {
            case "0" -> Reach.SELF;
            case "1" -> Reach.CHILDREN;
            default -> Reach.ALL_BELOW;
        };
    }

    /** The destination's path below the prefix, as it was sent; null if there is no such header. */
    public static @Nullable String destination(MultiMap headers, String prefix) {
        List<String> values = headers.getAll(DESTINATION);
        if (values.isEmpty()) {
            return null;
        }
        Matcher url = URL.matcher(values.get(0).strip());
        if (values.size() > 1 || !url.matches()) {
            throw Problem.badInput(DESTINATION, "must be one percent-encoded URL or path")
                    .exception();
        }
        String below = UrlRules.below(prefix, url.group(1));
        if (below == null) {
            throw Problem.forbidden("The Destination must be a resource of the same API, below " + prefix)
                    .exception();
        }
        return below;
    }
}
