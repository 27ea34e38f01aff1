package io.latchkey.usage;

import io.latchkey.input.Checks;
import io.latchkey.input.ValidText;
import io.latchkey.token.Caller;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whose usage is asked for: one token's or one user's. */
record Subject(Kind kind, String key) {
    /** The two ways of grouping callers. */
    enum Kind {
        TOKEN("token_id", "bigint", "true"),
        USER("user_identifier", "text", "user_identifier <> ''");

        /** Its column in {@code usage_recent}. */
        final String column;

        /** That column's SQL type. */
        final String type;

        /** Picks the rows of {@code usage_recent} that have one. */
        final String presence;

        Kind(String column, String type, String presence) {
            this.column = column;
            this.type = type;
            this.presence = presence;
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Reads the parameter {@code token} or {@code user}. Returns null for the whole API. */
    static @Nullable Subject parse(Map<String, String> parameters) {
        String token = parameters.get("token");
        String user = parameters.get("user");
        Checks.require(token == null || user == null, "user", "cannot be given together with token");
        if (token != null) {
            Checks.require(token.matches("[0-9]{1,18}"), "token", "must be a token's id, which is a number");
            return new Subject(Kind.TOKEN, Long.valueOf(token).toString());
        }
        Checks.text("user", user, ValidText.Kind.UNLIMITED);
        Checks.require(!"".equals(user), "user", "is empty; leave it out for the whole API");
        return user == null ? null : new Subject(Kind.USER, UnwrittenCounts.userOf(user));
    }

    /** The caller's user, or its token if it has none. */
    static Subject holderOf(Caller caller) {
        String user = UnwrittenCounts.userOf(caller.userIdentifier());
        return user.isEmpty() ? new Subject(Kind.TOKEN, Long.toString(caller.tokenId())) : new Subject(Kind.USER, user);
    }

    /** The key as {@link Kind#column} has it. */
    Object value() {
        return kind == Kind.TOKEN ? Long.valueOf(key) : key;
    }
}
