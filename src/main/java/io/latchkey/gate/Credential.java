package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.problem.Problem;
import io.latchkey.spi.Secret;
import org.jspecify.annotations.Nullable;

/** What a request presented. Reading it is apart from checking it. */
public sealed interface Credential {

    /** Why this API takes no credential of this form, or null if it does. */
    @Nullable
    Problem refusalBy(ApiFacts api);

    /** Where a token was sent. */
    enum Kind {
        HEADER,
        URL
    }

    /** A token's value. */
    record Token(Secret value, Kind kind) implements Credential {
        @Override
        public @Nullable Problem refusalBy(ApiFacts api) {
            return kind == Kind.HEADER || (api.urlTokenEnabled() && !api.name().equals(ApiName.ADMIN))
                    ? null
                    : Problem.noCredential("this API does not take a token in the URL");
        }
    }

    /** A name and password, in NFC. */
    record Basic(String name, Secret password) implements Credential {
        @Override
        public @Nullable Problem refusalBy(ApiFacts api) {
            return api.basicEnabled() ? null : Problem.noCredential("this API does not take HTTP Basic");
        }
    }

    /** Nothing, or nothing that can be read. */
    record Unusable(String cause) implements Credential {
        @Override
        public Problem refusalBy(ApiFacts api) {
            return Problem.noCredential(cause);
        }
    }
}
