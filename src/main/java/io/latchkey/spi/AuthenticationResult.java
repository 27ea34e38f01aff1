package io.latchkey.spi;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A provider's answer. "Wrong" and "could not check" are different results. */
public sealed interface AuthenticationResult {

    /**
     * The caller is this user. Start from {@link #of}.
     *
     * @param userIdentifier 1 to 256 characters, none of them a control character
     * @param roleNames names of the API's roles; unknown names grant nothing
     * @param globals name/value pairs for the token, at most 4 KB as JSON
     * @param expiration when the token ends; null for the API's lifetime
     * @param userInfo JSON values that go back to the caller, at most 64 KB
     * @param lastLogin likewise; null if unknown
     * @param passwordChanged whether this call changed the password
     */
    record Authenticated(
            String userIdentifier,
            List<String> roleNames,
            Map<String, String> globals,
            @Nullable Instant expiration,
            @Nullable String email,
            Map<String, @Nullable Object> userInfo,
            @Nullable Map<String, @Nullable Object> lastLogin,
            boolean passwordChanged)
            implements AuthenticationResult {

        public Authenticated {
            requireNonNull(userIdentifier);
            roleNames = List.copyOf(roleNames);
            globals = Collections.unmodifiableMap(new LinkedHashMap<>(globals));
            userInfo = Collections.unmodifiableMap(new LinkedHashMap<>(userInfo));
        }

        public static Authenticated of(String userIdentifier, List<String> roleNames) {
            return new Authenticated(userIdentifier, roleNames, Map.of(), null, null, Map.of(), null, false);
        }

        public Authenticated withGlobals(Map<String, String> value) {
            return new Authenticated(
                    userIdentifier, roleNames, value, expiration, email, userInfo, lastLogin, passwordChanged);
        }

        public Authenticated withExpiration(@Nullable Instant value) {
            return new Authenticated(
                    userIdentifier, roleNames, globals, value, email, userInfo, lastLogin, passwordChanged);
        }

        public Authenticated withEmail(@Nullable String value) {
            return new Authenticated(
                    userIdentifier, roleNames, globals, expiration, value, userInfo, lastLogin, passwordChanged);
        }

        public Authenticated withUserInfo(Map<String, @Nullable Object> value) {
            return new Authenticated(
                    userIdentifier, roleNames, globals, expiration, email, value, lastLogin, passwordChanged);
        }

        public Authenticated withLastLogin(@Nullable Map<String, @Nullable Object> value) {
            return new Authenticated(
                    userIdentifier, roleNames, globals, expiration, email, userInfo, value, passwordChanged);
        }

        public Authenticated withPasswordChanged(boolean value) {
            return new Authenticated(userIdentifier, roleNames, globals, expiration, email, userInfo, lastLogin, value);
        }
    }

    /**
     * The credentials are wrong: a 401 that counts towards the throttle.
     *
     * @param message shown to the caller
     */
    record Rejected(String message) implements AuthenticationResult {
        /** The answer for an unknown user, an inactive user and a wrong password alike. */
        public static final Rejected WRONG_CREDENTIALS = new Rejected("Invalid user name or password");

        public Rejected {
            requireNonNull(message);
        }
    }

    /**
     * The user is known but the request cannot be carried out, as when a new password is too short: a 400.
     *
     * @param field the posted field at fault
     * @param message shown to the caller
     */
    record Invalid(String field, String message) implements AuthenticationResult {
        public Invalid {
            requireNonNull(field);
            requireNonNull(message);
        }
    }

    /**
     * The provider could not check: a 503.
     *
     * @param reason for the operator's log; the caller does not see it
     */
    record Unavailable(String reason) implements AuthenticationResult {
        public Unavailable {
            requireNonNull(reason);
        }
    }
}
