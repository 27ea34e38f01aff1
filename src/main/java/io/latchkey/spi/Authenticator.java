package io.latchkey.spi;

import java.util.Set;

/** Signs on the users of one API. */
@FunctionalInterface
public interface Authenticator {

    /**
     * Decides who the caller is. Serves {@code @authentication}, HTTP Basic and password change.
     *
     * <p>An implementation must:
     *
     * <ul>
     *   <li>be thread-safe, and keep nothing of one call for the next;
     *   <li>return {@link AuthenticationResult.Unavailable}, never {@code Rejected}, when it could not check;
     *   <li>reject an empty password, and answer an unknown user as it answers a wrong password;
     *   <li>return the same user identifier for a user however the name was typed, because a password change ends
     *       that identifier's tokens;
     *   <li>keep passwords out of logs, results and exception messages;
     *   <li>stop when its thread is interrupted. It may block until then.
     * </ul>
     *
     * <p>An exception, a null or a late answer gives the caller a 503 and no token.
     *
     * @param enablePasswordChange true only in the second call of a password change. The first call, with false and
     *     without the new password, has then succeeded. Check the old password again and change it, or ignore the
     *     request; report which in {@link AuthenticationResult.Authenticated#passwordChanged()}.
     */
    AuthenticationResult authenticate(AuthenticationRequest request, boolean enablePasswordChange);

    /** Names of extra settings that are write only, besides those of kind {@link Setting.Kind#SECRET}. */
    default Set<String> secretSettings() {
        return Set.of();
    }

    /** The form that a client shows to sign on, served as {@code @login_info}. */
    default LoginForm loginForm() {
        return LoginForm.NAME_AND_PASSWORD;
    }
}
