package io.latchkey.oauth;

import io.latchkey.api.ApiFacts;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Credentials;
import io.latchkey.wire.QueryString;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The caller's own credential at an OAuth endpoint, where a user's name and password are a client's id and secret. */
final class OAuthClient {
    private static final String SECRET = "client_secret";

    private OAuthClient() {}

    static boolean isPresented(ApiFacts api, HttpServerRequest request, Map<String, String> form) {
        return hasOwnHeader(api, request)
                || hasHeader(request)
                || !form.getOrDefault(SECRET, "").isEmpty();
    }

    static Credential credential(ApiFacts api, HttpServerRequest request, Map<String, String> form) {
        // No back end sees this request, so an OAuth library can use Authorization whatever the API's header is.
        if (hasOwnHeader(api, request)) {
            return Credentials.read(api.credentialHeader(), request);
        }
        String secret = form.get(SECRET);
        if (secret != null && !hasHeader(request)) {
            return Credentials.basic(form.getOrDefault("client_id", ""), secret);
        }
        Credential credential = Credentials.read(null, request);
        return credential instanceof Credential.Basic basic ? formDecoded(basic) : credential;
    }

    /** RFC 6749 section 2.3.1 form-encodes both parts, but curl and many libraries do not: what cannot be encoded text is taken as it is. */
    static Credential formDecoded(Credential.Basic basic) {
        String password = basic.password().reveal();
        if (!hasEscape(basic.name()) && !hasEscape(password)) {
            return basic;
        }
        String plainName = decode(basic.name());
        String plainPassword = decode(password);
        return plainName == null || plainPassword == null ? basic : Credentials.basic(plainName, plainPassword);
    }

    private static boolean hasEscape(String text) {
        return text.indexOf('%') >= 0 || text.indexOf('+') >= 0;
    }

    private static @Nullable String decode(String text) {
        boolean encoded =
                text.chars().allMatch(c -> c < 0x7F && (Character.isLetterOrDigit(c) || "%+-._~*!'()".indexOf(c) >= 0));
        return encoded ? QueryString.decode(text) : null;
    }

    private static boolean hasOwnHeader(ApiFacts api, HttpServerRequest request) {
        return api.credentialHeader() != null && request.headers().contains(api.credentialHeader());
    }

    private static boolean hasHeader(HttpServerRequest request) {
        return request.headers().contains(HttpHeaders.AUTHORIZATION)
                || request.headers().contains(Credentials.API_KEY);
    }
}
