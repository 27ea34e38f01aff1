package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.database.Sql;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.role.RoleService;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Refuses a change after which nobody could be sure to manage Latchkey. */
@Singleton
class LastAdministrator {
    /** "lk-admin" in ASCII. */
    static final long LOCK_KEY = 0x6c6b2d61646d696eL;

    /** A sign-on that ends sooner cannot be used to repair anything. */
    static final int MIN_LIFETIME_SECONDS = 60;

    // Latchkey cannot know whom another provider will admit, so then a token has to be the way in.
    private static final String FIND = """
            select api.provider_type = 'built-in' as built_in,
                exists (select from api_user where api_id = api.id and active and role.id = any (role_ids)
                    and coalesce(token_lifetime_seconds, api.token_lifetime_seconds) >= ?) as has_user,
                exists (select from token where api_id = api.id and active and role.id = any (role_ids)
                    and origin = 'admin' and expiration is null and not self_disable
                    and allowed_addresses = '{}') as has_token
            from api join api_role as role on role.api_id = api.id
            where api.account = ? and api.name = ? and role.name = ?""";

    private record Ways(boolean builtIn, boolean user, boolean token) {}

    private final Sql sql;

    LastAdministrator(Sql sql) {
        this.sql = sql;
    }

    void check(@Observes ItemStore.AdministrationChanged event) {
        // Held until the commit, so that of two changes that each rely on the other's victim, the second sees the
        // first.
        sql.execute("select pg_advisory_xact_lock(?)", LOCK_KEY);
        Ways ways = sql.first(
                        FIND,
                        row -> new Ways(
                                row.getBoolean("built_in"), row.getBoolean("has_user"), row.getBoolean("has_token")),
                        MIN_LIFETIME_SECONDS,
                        ApiName.ADMIN.account(),
                        ApiName.ADMIN.name(),
                        RoleService.ADMINISTRATOR)
                .orElseThrow();
        if (ways.builtIn() && !ways.user()) {
            throw refuse(
                    "an active user with that role whose tokens last at least " + MIN_LIFETIME_SECONDS + " seconds");
        }
        if (!ways.builtIn() && !ways.token()) {
            throw refuse(
                    "the built-in provider, or an active token with that role, no expiration, no allowedAddresses and selfDisable false");
        }
    }

    private static ProblemException refuse(String needed) {
        return Problem.conflict("That would leave no Administrator: " + ApiName.ADMIN + " must keep " + needed)
                .exception();
    }
}
