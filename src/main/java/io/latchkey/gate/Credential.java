package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.problem.Problem;
import io.latchkey.signon.NameAndPassword;
import io.latchkey.spi.Secret;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a request presented. Reading it is apart from checking it. */
public sealed interface Credential {

    /** Why this API takes no credential of this form, or null if it does. */
    @Nullable
    Problem refusalBy(ApiFacts api);

    /** Whether the caller meant this as a token, valid or not. */
    boolean isTokenFor(ApiFacts api);

    /** Where a token was sent. */
    enum Kind {
        HEADER,
        URL
    }

    /** A token's value. */
    record Token(Secret value, Kind kind) implements Credential {
        @Override
        public @Nullable Problem refusalBy(ApiFacts api) {
            return isTokenFor(api) ? null : Problem.noCredential("this API does not take a token in the URL");
        }

        @Override
        public boolean isTokenFor(ApiFacts api) {
            return kind == Kind.HEADER || (api.urlTokenEnabled() && !api.name().equals(ApiName.ADMIN));
        }
    }

    /**
     * A name and password, in NFC.
     *
     * @param isOAuthClient whether they are a client's id and secret, which work whether or not Basic is enabled
     * @param asSent if they were form-decoded, what they were before: the client may not have encoded them
     */
    record Basic(
            String name,
            Secret password,
            boolean isOAuthClient,
            @Nullable Basic asSent) implements Credential {
        public Basic(String name, Secret password) {
            this(name, password, false, null);
        }

        /** What the client may have meant, the likelier first. */
        public List<NameAndPassword> readings() {
            var first = new NameAndPassword(name, password);
            return asSent == null ? List.of(first) : List.of(first, new NameAndPassword(asSent.name, asSent.password));
        }

        @Override
        public @Nullable Problem refusalBy(ApiFacts api) {
            return isOAuthClient || api.basicEnabled()
                    ? null
                    : Problem.noCredential("this API does not take HTTP Basic");
        }

        @Override
        public boolean isTokenFor(ApiFacts api) {
            return false;
        }

        /** For clients that can send only Basic: the password of {@code __token__}, or a name with no password. */
        @Nullable
        Token token() {
            boolean inPassword = name.equals(ApiFacts.TOKEN_USER);
            return (inPassword || password.isEmpty())
                            && Credentials.token(inPassword ? password.reveal() : name, Kind.HEADER)
                                    instanceof Token token
                    ? token
                    : asSent == null ? null : asSent.token();
        }

        /** Whether the API could have a user with this name and password, although they look like a token. */
        boolean mayBeUserOf(ApiFacts api) {
            return refusalBy(api) == null && (!api.hasBuiltInProvider() || (api.hasTokenUser() && !password.isEmpty()));
        }
    }

    /**
     * Nothing, or nothing that can be read.
     *
     * @param malformedToken whether it stood where a token should
     */
    record Unusable(String cause, boolean malformedToken) implements Credential {
        Unusable(String cause) {
            this(cause, false);
        }

        @Override
        public Problem refusalBy(ApiFacts api) {
            return Problem.noCredential(cause);
        }

        @Override
        public boolean isTokenFor(ApiFacts api) {
            return malformedToken;
        }
    }
}
