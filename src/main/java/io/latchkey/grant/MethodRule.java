package io.latchkey.grant;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a caller needs in order to use an HTTP method.
 *
 * @param depth how the method's reach follows from WebDAV's {@code Depth} header
 */
public record MethodRule(List<Permission> permissions, Depth depth) {
    private static final List<Permission> READ = List.of(Permission.READ);
    private static final List<Permission> ALL = List.of(Permission.values());
    private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

    private static final MethodRule GET = new MethodRule(READ, Depth.IGNORED);
    private static final MethodRule POST = new MethodRule(List.of(Permission.INSERT), Depth.IGNORED);
    private static final MethodRule PUT = new MethodRule(List.of(Permission.UPDATE), Depth.IGNORED);
    private static final MethodRule DELETE = new MethodRule(List.of(Permission.DELETE), Depth.IGNORED);

    /** The part that the {@code Depth} header plays. */
    public enum Depth {
        /** None: one of HTTP's ordinary methods, which also has no {@code Destination}. */
        IGNORED,
        /** Without the header, the method acts on its own path. */
        DEFAULT_ZERO,
        /** Without the header, it acts on everything below (RFC 4918 sections 9.1 and 9.10.3). */
        DEFAULT_INFINITY,
        /** It can act on everything below whatever the header says, for instance on members that its body names. */
        ALWAYS_INFINITY
    }

    /** Returns null for a method that no grant covers. */
    public static @Nullable MethodRule of(String method) {
        // Methods are case-sensitive (RFC 9110 section 9.1), so "get" is an unknown one.
        return switch (method) {
            case "GET", "HEAD", "OPTIONS" -> GET;
            case "POST" -> POST;
            case "PUT", "PATCH" -> PUT;
            case "DELETE" -> DELETE;
            // The other safe methods of IANA's registry.
            case "QUERY", "PRI" -> new MethodRule(READ, Depth.DEFAULT_ZERO);
            case "PROPFIND" -> new MethodRule(READ, Depth.DEFAULT_INFINITY);
            case "REPORT", "SEARCH" -> new MethodRule(READ, Depth.ALWAYS_INFINITY);
            default -> TOKEN.matcher(method).matches() ? other(method.toUpperCase(Locale.ROOT)) : null;
        };
    }

    /** Whether this is GET, HEAD, OPTIONS, POST, PUT, PATCH or DELETE. */
    public static boolean isOrdinary(String method) {
        MethodRule rule = of(method);
        return rule != null && rule.depth == Depth.IGNORED;
    }

    /** The {@code asked} reach is what the request's {@code Depth} header says; null if it has none. */
    public Reach reach(@Nullable Reach asked) {
        return switch (depth) {
            case IGNORED -> Reach.SELF;
            case DEFAULT_ZERO -> requireNonNullElse(asked, Reach.SELF);
            case DEFAULT_INFINITY -> requireNonNullElse(asked, Reach.ALL_BELOW);
            case ALWAYS_INFINITY -> Reach.ALL_BELOW;
        };
    }

    // Some back ends fold a method's case.
    private static @Nullable MethodRule other(String upperCase) {
        return switch (upperCase) {
            // The first two echo the request, with the headers that the proxy adds; the last opens a tunnel.
            case "TRACE", "TRACK", "CONNECT" -> null;
            case "PROPFIND", "LOCK" -> new MethodRule(ALL, Depth.DEFAULT_INFINITY);
            case "COPY",
                    "MOVE",
                    "REPORT",
                    "SEARCH",
                    "BIND",
                    "REBIND",
                    "UNBIND",
                    "MERGE",
                    "UPDATE",
                    "BASELINE-CONTROL" -> new MethodRule(ALL, Depth.ALWAYS_INFINITY);
            default -> new MethodRule(ALL, Depth.DEFAULT_ZERO);
        };
    }
}
