package io.latchkey.signon;

import io.latchkey.api.ApiFacts;
import io.latchkey.audit.Actor;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.token.TokenEntity;

/**
 * One attempt to sign on.
 *
 * @param origin the origin of the token to issue
 * @param counted whether the throttle has already given this attempt a strike
 */
record SignOn(
        ApiFacts api,
        AuthenticationRequest request,
        boolean changePassword,
        String origin,
        Guesser guesser,
        boolean counted) {

    Actor actor(String name) {
        return new Actor(name, request.address());
    }

    String action() {
        return origin.equals(TokenEntity.BASIC) ? "sign-on.basic" : "sign-on";
    }
}
