package io.latchkey.signon;

import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Freshness;
import io.latchkey.database.Sql;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;

/** Tells the throttle and the audit trail of each wrong password. */
@Singleton
class FailedSignOns {
    private static final String IS_KNOWN_USER = """
            select exists (select from api_user where api_id = ? and trim_name(name_key) = ?)
                or exists (select from token where api_id = ? and user_identifier = ?)""";

    private final Throttle throttle;
    private final Audit audit;
    private final Freshness freshness;
    private final Sql sql;

    FailedSignOns(Throttle throttle, Audit audit, Freshness freshness, Sql sql) {
        this.throttle = throttle;
        this.audit = audit;
        this.freshness = freshness;
        this.sql = sql;
    }

    /** Throws a 429 if earlier failures block this attempt. Does no I/O. */
    void requireUnblocked(PasswordAttempt attempt) {
        Problem blocked = attempt.counted() ? null : throttle.refusal(attempt.keys());
        if (blocked != null) {
            throw blocked.exception();
        }
    }

    /** If this failure starts a block, it returns once every replica has the block. */
    void record(PasswordAttempt attempt) {
        Problem blocked = attempt.counted() ? null : throttle.strike(attempt.keys());
        if (blocked != null) {
            throw blocked.exception();
        }
        boolean blocks = throttle.share(attempt.keys());
        audit.failure(
                new Actor(nameToRecord(attempt), attempt.request().address()),
                attempt.action(),
                attempt.api().name().toString(),
                null,
                null);
        if (blocks) {
            freshness.settled().join();
        }
    }

    /** People paste tokens and passwords into the name field, so only a known user's name is recorded. */
    private String nameToRecord(PasswordAttempt attempt) {
        long apiId = attempt.api().id();
        String name = attempt.request().username();
        boolean known = sql.first(IS_KNOWN_USER, row -> row.getBoolean(1), apiId, Text.fold(name), apiId, name)
                .orElseThrow();
        return known ? name : "(unknown user)";
    }
}
