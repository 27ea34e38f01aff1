package io.latchkey.definition;

import io.latchkey.filter.NamedFilter;
import io.latchkey.role.Role;
import io.latchkey.token.Token;
import io.latchkey.trust.Issuer;
import io.latchkey.user.User;
import java.util.stream.Stream;

/** A definition's lists, in the order in which they are applied. */
enum Section {
    ROLES("role", Role.class, "api_role"),
    FILTERS("filter", NamedFilter.class, "named_filter"),
    TOKENS("token", Token.class, "token"),
    // These two come last, because a change to one holds up the API's sign-ons until the commit.
    ISSUERS("issuer", Issuer.class, "api_issuer"),
    USERS("user", User.class, "api_user");

    final String kind;
    final Class<? extends Record> type;
    final String table;

    Section(String kind, Class<? extends Record> type, String table) {
        this.kind = kind;
        this.type = type;
        this.table = table;
    }

    /** Its field in the document. */
    String field() {
        return kind + "s";
    }

    static boolean isList(String field) {
        return Stream.of(values()).anyMatch(section -> section.field().equals(field));
    }
}
