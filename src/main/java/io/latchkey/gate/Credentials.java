package io.latchkey.gate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.latchkey.gate.Credential.Kind;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenValues;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.QueryString;
import io.latchkey.wire.Text;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a request's credential. The first form that is present decides; a bad one never falls through. */
public final class Credentials {
    public static final String API_KEY = "X-API-Key";
    public static final String URL_PARAMETER = "auth";

    private static final Credential NONE = new Credential.Unusable("the request has no Authorization header");

    private Credentials() {}

    /** The {@code credentialHeader} is the API's; null if it has none. */
    public static Credential read(@Nullable String credentialHeader, HttpServerRequest request) {
        return read(
                credentialHeader, request.headers(), List.of(request.method().name()), request.query());
    }

    /** For a request to a back end, whose {@code methods} are its own and its overrides. */
    public static Credential read(
            @Nullable String credentialHeader, MultiMap headers, List<String> methods, @Nullable String rawQuery) {
        List<String> values =
                credentialHeader == null ? headers.getAll(io.vertx.core.http.HttpHeaders.AUTHORIZATION) : List.of();
        if (!values.isEmpty()) {
            return values.size() > 1
                    ? repeated("Authorization")
                    : authorization(values.get(0).strip());
        }
        String tokenHeader = requireNonNullElse(credentialHeader, API_KEY);
        values = headers.getAll(tokenHeader);
        if (!values.isEmpty()) {
            return values.size() > 1
                    ? repeated(tokenHeader)
                    : token(withoutBearer(values.get(0).strip()), Kind.HEADER);
        }
        List<QueryString.Pair> inUrl = QueryString.of(rawQuery).named(URL_PARAMETER);
        if (!inUrl.isEmpty()) {
            return inUrl.size() > 1
                    ? repeated(URL_PARAMETER)
                    : inUrl(methods, inUrl.get(0).rawValue());
        }
        return credentialHeader == null
                ? NONE
                : new Credential.Unusable("the request has no " + credentialHeader + " header");
    }

    public static Credential basic(String typedName, String password) {
        String name = Text.trim(typedName);
        String fault = Text.fault(name, Text.MAX_NAME);
        if (fault != null) {
            return new Credential.Unusable("the user name " + fault);
        }
        fault = Text.fault(password, Text.MAX_PASSWORD);
        return fault != null
                ? new Credential.Unusable("the password " + fault)
                : new Credential.Basic(Text.normalize(name), Secret.of(Text.normalize(password)));
    }

    /** A token's value, with or without the {@code :1} that the vendor's clients append. */
    public static Credential token(String text, Kind kind) {
        String value = TokenValues.presented(text);
        return TokenValues.isValid(value)
                ? new Credential.Token(Secret.of(value), kind)
                : new Credential.Unusable("a token is 1 to 128 visible ASCII characters", kind == Kind.HEADER);
    }

    // A token has no spaces, so this can only be the scheme that a client puts before every token.
    private static String withoutBearer(String value) {
        return value.regionMatches(true, 0, "Bearer ", 0, "Bearer ".length())
                ? value.substring("Bearer ".length()).strip()
                : value;
    }

    private static Credential authorization(String header) {
        int end = 0;
        while (end < header.length() && header.charAt(end) > ' ') {
            end++;
        }
        // Schemes ignore case (RFC 9110 section 11.1). The message omits it: it may be a token sent without one.
        String scheme = header.substring(0, end);
        String rest = header.substring(end).strip();
        if (scheme.equalsIgnoreCase("Bearer")
                || scheme.equalsIgnoreCase("CALiveAPICreator")
                || scheme.equalsIgnoreCase("Espresso")) {
            return token(rest, Kind.HEADER);
        }
        return scheme.equalsIgnoreCase("Basic")
                ? decodeBasic(rest)
                : new Credential.Unusable("the Authorization scheme must be Bearer, CALiveAPICreator or Basic");
    }

    // RFC 7617 section 2
    private static Credential decodeBasic(String encoded) {
        String pair;
        try {
            pair = Text.decode(Base64.getDecoder().decode(encoded));
        } catch (IllegalArgumentException e) {
            return new Credential.Unusable("the Basic credentials are not Base64");
        }
        int colon = pair.indexOf(':');
        return colon < 0
                ? new Credential.Unusable("the Basic credentials have no colon")
                : basic(pair.substring(0, colon), pair.substring(colon + 1));
    }

    private static Credential inUrl(List<String> methods, String raw) {
        if (!methods.equals(List.of("GET"))) {
            return new Credential.Unusable("a token in the URL works for GET only");
        }
        // A token has no spaces, so a + can only be itself.
        byte[] bytes = PercentCoding.decode(raw);
        return bytes == null
                ? new Credential.Unusable("the auth parameter has a broken % escape")
                : token(new String(bytes, ISO_8859_1), Kind.URL);
    }

    private static Credential repeated(String name) {
        return new Credential.Unusable(name + " is given more than once");
    }
}
