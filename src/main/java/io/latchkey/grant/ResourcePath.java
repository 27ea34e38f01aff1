package io.latchkey.grant;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request's path below its API. Latchkey never repairs a path, so the path that was checked is the path that is
 * served. When back ends could read a segment in different ways, as with {@code %2F}, only the segments before it are
 * known, and the caller needs the right to everything below those.
 *
 * @param segments the decoded segments that every back end reads alike
 * @param doubt why the rest of the path is not among them; null if there is no rest
 * @param mayEndHere whether some back end could take the path for these segments alone
 */
public record ResourcePath(List<String> segments, @Nullable String doubt, boolean mayEndHere) {
    public static final ResourcePath ROOT = new ResourcePath(List.of(), null, true);

    /** The first segments, after their {@code @}, that are Latchkey's own. Later endpoints go below the last. */
    public static final String RESERVED_NAMES =
            "authentication|login_info|heartbeat|license|whoami|introspect|revoke|token|keys|usage|portal|latchkey";

    private static final Set<String> RESERVED = Set.of(RESERVED_NAMES.split("\\|", -1));

    /**
     * Reads a path as it was sent, without its query. One leading and one trailing slash mean nothing.
     *
     * @throws ProblemException a 400 for a dot segment in any reading, a control character or a broken escape
     */
    public static ResourcePath ofRequest(String raw) {
        List<String> segments = new ArrayList<>(4);
        String doubt = null;
        boolean mayEndHere = true;
        int start = raw.startsWith("/") ? 1 : 0;
        while (start < raw.length()) {
            int slash = raw.indexOf('/', start);
            int end = slash < 0 ? raw.length() : slash;
            String sent = raw.substring(start, end);
            PathSegment segment = PathSegment.read(sent);
            if (doubt == null && segment.doubt() == null) {
                segments.add(segment.text());
            } else if (doubt == null) {
                doubt = segment.doubt();
                // No way of reading a segment drops the letter or digit that it starts with.
                mayEndHere = sent.isEmpty() || sent.charAt(0) > 'z' || !Character.isLetterOrDigit(sent.charAt(0));
            }
            start = end + 1;
        }
        return new ResourcePath(Collections.unmodifiableList(segments), doubt, mayEndHere);
    }

    /** For a path that must have one reading, such as a setting. Any doubt is a 400 too. */
    public static ResourcePath parse(String raw) {
        ResourcePath path = ofRequest(raw);
        if (path.doubt != null) {
            throw PathSegment.refused(path.doubt);
        }
        return path;
    }

    /** Whether a decoded first segment names one of Latchkey's own endpoints. */
    public static boolean isReserved(String segment) {
        return segment.startsWith("@") && RESERVED.contains(segment.substring(1));
    }

    public boolean isReserved() {
        return !segments.isEmpty() && isReserved(segments.get(0));
    }

    /** The path without its first segments. */
    public ResourcePath below(int count) {
        return new ResourcePath(segments.subList(Math.min(count, segments.size()), segments.size()), doubt, mayEndHere);
    }

    @Override
    public String toString() {
        return String.join("/", segments);
    }
}
