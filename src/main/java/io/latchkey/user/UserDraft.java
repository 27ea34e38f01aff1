package io.latchkey.user;

import io.latchkey.api.Rules;
import io.latchkey.wire.Globals;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that a user is about to get, apart from the password. A new draft holds the defaults. */
public final class UserDraft {
    public String name = "";
    public @Nullable String fullName;
    public @Nullable String email;
    public boolean active = true;
    public List<String> roles = List.of();
    public Map<String, String> globals = Map.of();
    public @Nullable Integer tokenLifetimeSeconds;

    public UserDraft() {}

    public UserDraft(UserView user) {
        name = user.name();
        fullName = user.fullName();
        email = user.email();
        active = user.active();
        roles = user.roles();
        globals = user.globals();
        tokenLifetimeSeconds = user.tokenLifetimeSeconds();
    }

    /** Checks and copies everything but the roles, which need the database. */
    void copyTo(UserEntity user) {
        Rules.require(!name.contains(":"), "name", "must not hold a colon, which HTTP Basic cannot carry");
        user.rename(Rules.key("name", name));
        user.fullName = Rules.line("fullName", fullName);
        user.email = Rules.line("email", email);
        user.active = active;
        user.globals = Globals.check("globals", globals);
        user.tokenLifetimeSeconds = tokenLifetimeSeconds == null ? null : Rules.lifetime(tokenLifetimeSeconds);
    }
}
