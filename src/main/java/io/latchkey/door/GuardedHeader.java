package io.latchkey.door;

import org.jspecify.annotations.Nullable;

/**
 * Request headers that a back end acts on, so that a client may not set them freely. CGI and its heirs (WSGI, Rack,
 * PHP) read {@code X_Auth_User} and {@code X.Auth.User} as {@code X-Auth-User}, so each is known by its look-alikes too.
 */
public enum GuardedHeader {
    USER("x-auth-user", Kind.IDENTITY),
    ROLES("x-auth-roles", Kind.IDENTITY),
    TOKEN_ID("x-auth-token-id", Kind.IDENTITY),
    GLOBALS("x-auth-globals", Kind.IDENTITY),
    HTTP_METHOD_OVERRIDE("x-http-method-override", Kind.METHOD),
    HTTP_METHOD("x-http-method", Kind.METHOD),
    METHOD_OVERRIDE("x-method-override", Kind.METHOD),
    API_KEY("x-api-key", Kind.PRIVATE),
    ORIGINAL_URL("x-original-url", Kind.PRIVATE),
    ORIGINAL_URI("x-original-uri", Kind.PRIVATE),
    ORIGINAL_METHOD("x-original-method", Kind.PRIVATE),
    REWRITE_URL("x-rewrite-url", Kind.PRIVATE),
    REAL_IP("x-real-ip", Kind.PRIVATE),
    FORWARDED("x-forwarded-", Kind.PRIVATE);

    public enum Kind {
        /** Says who the caller is. */
        IDENTITY,
        /** Makes a framework act as if the request had another method. */
        METHOD,
        /** A credential, or a claim about the request's path or origin: the proxy never passes on a client's. */
        PRIVATE
    }

    private static final GuardedHeader[] ALL = values();

    private final String spelling;
    private final Kind kind;

    GuardedHeader(String spelling, Kind kind) {
        this.spelling = spelling;
        this.kind = kind;
    }

    /** The header that a back end could take this name for. */
    public static @Nullable GuardedHeader resembling(String name) {
        if (name.isEmpty() || (name.charAt(0) | 0x20) != 'x') {
            return null;
        }
        for (GuardedHeader header : ALL) {
            if (header.resembles(name)) {
                return header;
            }
        }
        return null;
    }

    public Kind kind() {
        return kind;
    }

    public String spelling() {
        return spelling;
    }

    /** False for a look-alike. */
    public boolean isSpelt(String name) {
        return spelling.equalsIgnoreCase(name);
    }

    /** Whether a back end could read these two names as one. */
    public static boolean looksLike(String name, String other) {
        return name.length() == other.length() && startsLike(name, other);
    }

    private boolean resembles(String name) {
        return this == FORWARDED
                ? name.length() >= spelling.length() && startsLike(name, spelling)
                : looksLike(name, spelling);
    }

    private static boolean startsLike(String name, String start) {
        // From the end, where these names differ most.
        for (int i = start.length() - 1; i >= 0; i--) {
            if (fold(name.charAt(i)) != fold(start.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static char fold(char c) {
        if ((c >= 'a' && c <= 'z') || c == '-') {
            return c;
        }
        return Character.isLetterOrDigit(c) ? Character.toLowerCase(c) : '-';
    }
}
