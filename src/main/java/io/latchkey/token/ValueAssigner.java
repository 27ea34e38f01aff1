package io.latchkey.token;

import io.latchkey.api.ApiName;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.item.TransactionMemo;
import io.latchkey.problem.Problem;
import io.latchkey.spi.Secret;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an administrator's token a generated or chosen value. */
@Singleton
class ValueAssigner {
    static final Problem DUPLICATE = Problem.conflict("apikey", "a token of this API already has that value");

    private static final int MIN_ADMIN_LENGTH = 20;

    /** The unique constraint does not cover a value that is in its grace period. */
    private static final String IN_GRACE =
            "select from token where api_id = ? and previous_hash = ? and previous_until > ?";

    private static final String ANY_IN_GRACE =
            "select from token where api_id = ? and previous_hash is not null and previous_until > ? order by previous_hash limit 1";

    private record AnyInGrace(long apiId) {}

    private final TransactionMemo memo;
    private final TokenValues values;
    private final Sql sql;
    private final Clock clock;

    ValueAssigner(TransactionMemo memo, TokenValues values, Sql sql, Clock clock) {
        this.memo = memo;
        this.values = values;
        this.sql = sql;
        this.clock = clock;
    }

    /** Stores the hash and hint in the row, and returns the value. */
    Secret assign(ApiName api, TokenEntity token, @Nullable Secret chosen) {
        Secret value = chosen == null ? generate(token.apiId) : check(api, chosen);
        assignHash(token, TokenKey.hash(value));
        // Four characters could be most of a chosen value.
        token.hint = chosen == null ? TokenValues.hint(value) : null;
        return value;
    }

    void assignHash(TokenEntity token, byte[] hash) {
        // A rotation's own grace is not written yet, so it is looked for in the row.
        if (Arrays.equals(hash, token.hash) || isInGrace(token, hash)) {
            throw DUPLICATE.exception();
        }
        token.hash = hash;
        token.hint = null;
    }

    /** A transaction that makes many tokens asks once whether the API has any value in its grace period. */
    private boolean isInGrace(TokenEntity token, byte[] hash) {
        return memo.get(
                        new AnyInGrace(token.apiId),
                        () -> sql.first(ANY_IN_GRACE, row -> true, token.apiId, clock.instant())
                                .isPresent())
                && sql.first(IN_GRACE, row -> true, token.apiId, hash, clock.instant())
                        .isPresent();
    }

    Secret generate(long apiId) {
        Optional<String> prefix = sql.first(
                "select token_prefix from api where id = ? and token_prefix <> ''", row -> row.getString(1), apiId);
        return values.forAdministrator(prefix.orElse(null));
    }

    private static Secret check(ApiName api, Secret chosen) {
        Checks.require(
                TokenValues.isValid(chosen.reveal()),
                "apikey",
                "must be 1 to " + TokenValues.MAX_LENGTH + " visible ASCII characters without a colon");
        Checks.require(
                !api.equals(ApiName.ADMIN) || chosen.reveal().length() >= MIN_ADMIN_LENGTH,
                "apikey",
                "must be at least " + MIN_ADMIN_LENGTH + " characters on " + ApiName.ADMIN);
        return chosen;
    }
}
