package io.latchkey.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.grant.ResourcePath;
import io.latchkey.wire.PercentCoding;
import io.vertx.ext.web.RoutingContext;
import java.util.Arrays;
import java.util.List;

/** Reads a management URL as grants see it. */
final class ManagementPaths {
    private static final String BASE = "/admin/v1/";

    private ManagementPaths() {}

    /**
     * The decoded segments below {@code /admin/v1}; none for another URL. Only Latchkey serves these paths, so it reads
     * the one that its router reads, and a name may hold what a back end could misread, such as {@code %2F}.
     */
    static List<String> segments(RoutingContext routing) {
        String path = routing.normalizedPath();
        return !path.startsWith(BASE)
                ? List.of()
                : Arrays.stream(path.substring(BASE.length()).split("/", -1))
                        .map(segment -> segment.replaceFirst(";.*", ""))
                        .filter(segment -> !segment.isEmpty())
                        .map(ManagementPaths::decode)
                        .toList();
    }

    /** The router drops what follows a semicolon in some segments, so such a path needs the right to every path. */
    static ResourcePath resource(RoutingContext routing) {
        return routing.normalizedPath().contains(";")
                ? new ResourcePath(List.of(), "has a ; that is not encoded", true)
                : new ResourcePath(segments(routing), null, true);
    }

    private static String decode(String segment) {
        byte[] bytes = PercentCoding.decode(segment);
        return bytes == null ? segment : new String(bytes, UTF_8);
    }
}
