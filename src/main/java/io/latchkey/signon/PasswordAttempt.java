package io.latchkey.signon;

import io.latchkey.api.ApiFacts;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to sign on with a name and password.
 *
 * @param wanted the token to issue
 * @param otherReading tried if {@code request} is wrong; the two together count as one failure
 * @param counted whether the throttle has already counted this attempt as a failure
 */
record PasswordAttempt(
        TokenRequest wanted,
        AuthenticationRequest request,
        @Nullable AuthenticationRequest otherReading,
        ThrottleKeys keys,
        boolean counted) {
    /** There are one or two {@code readings}. The throttle goes by the name in the first. */
    static PasswordAttempt of(
            TokenRequest wanted, List<NameAndPassword> readings, InetAddress address, boolean counted) {
        return new PasswordAttempt(
                wanted,
                readings.get(0).from(address),
                readings.size() > 1 ? readings.get(1).from(address) : null,
                ThrottleKeys.of(wanted.api().id(), readings.get(0).name(), address),
                counted);
    }

    ApiFacts api() {
        return wanted.api();
    }

    String action() {
        return wanted.action();
    }

    TokenRequest auditedAs(String action) {
        return wanted.auditedAs(action);
    }

    /** The request with this password, and no new one. */
    AuthenticationRequest with(Secret password) {
        return new AuthenticationRequest(request.username(), password, null, request.fields(), request.address());
    }

    PasswordAttempt readAs(AuthenticationRequest reading) {
        return new PasswordAttempt(wanted, reading, null, keys, counted);
    }
}
