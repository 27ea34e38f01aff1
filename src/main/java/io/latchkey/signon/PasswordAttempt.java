package io.latchkey.signon;

import io.latchkey.api.ApiFacts;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;

/**
 * One attempt to sign on with a name and password.
 *
 * @param origin the origin of the token to issue
 * @param counted whether the throttle has already counted this attempt as a failure
 */
record PasswordAttempt(ApiFacts api, AuthenticationRequest request, String origin, ThrottleKeys keys, boolean counted) {

    String action() {
        return origin.equals(TokenEntity.BASIC) ? "sign-on.basic" : "sign-on";
    }

    TokenRequest auditedAs(String action) {
        return new TokenRequest(api, origin, action, request.address());
    }

    /** The request with this password, and no new one. */
    AuthenticationRequest with(Secret password) {
        return new AuthenticationRequest(request.username(), password, null, request.fields(), request.address());
    }
}
