package io.latchkey.oauth;

import static java.util.Objects.requireNonNull;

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
            Credential posted = Credentials.basic(form.getOrDefault("client_id", ""), secret);
            return posted instanceof Credential.Basic plain ? asClient(plain, null) : posted;
        }
        Credential credential = Credentials.read(null, request);
        return credential instanceof Credential.Basic basic ? formDecoded(basic) : credential;
    }

    /** RFC 6749 section 2.3.1 form-encodes both parts, but curl and many libraries do not. Where either could be, both are tried. */
    static Credential.Basic formDecoded(Credential.Basic sent) {
        String name = decode(sent.name());
        String password = decode(sent.password().reveal());
        boolean differs = name != null
                && password != null
                && !(name.equals(sent.name()) && password.equals(sent.password().reveal()));
        return differs
                        && Credentials.basic(requireNonNull(name), requireNonNull(password))
                                instanceof Credential.Basic decoded
                ? asClient(decoded, sent)
                : asClient(sent, null);
    }

    private static Credential.Basic asClient(Credential.Basic basic, Credential.@Nullable Basic asSent) {
        return new Credential.Basic(basic.name(), basic.password(), true, asSent);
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
