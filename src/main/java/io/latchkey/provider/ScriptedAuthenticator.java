package io.latchkey.provider;

import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.Authenticator;

/**
 * An authenticator that runs an administrator's script. A script may throw where it should refuse, and its 503 then
 * tells a guesser "wrong" as well as a 401 would. So it also says which failures the throttle must count.
 */
public interface ScriptedAuthenticator extends Authenticator {
    /** A result, and whether it is an {@code Unavailable} that a wrong password could have caused. */
    record Verdict(AuthenticationResult result, boolean mayBeWrongPassword) {}

    Verdict judge(AuthenticationRequest request, boolean enablePasswordChange);

    @Override
    default AuthenticationResult authenticate(AuthenticationRequest request, boolean enablePasswordChange) {
        return judge(request, enablePasswordChange).result();
    }
}
