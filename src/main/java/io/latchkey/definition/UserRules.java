package io.latchkey.definition;

import static java.util.Objects.requireNonNull;

import io.latchkey.database.Sql;
import io.latchkey.item.ItemStore;
import io.latchkey.item.Stored;
import io.latchkey.user.User;
import io.latchkey.wire.Text;

/** Keeps a definition from reactivating a user, or from bringing back a password that was replaced by hand. */
final class UserRules implements NamedItemsApplier.Rules<User> {
    private static final String OWN_ROW = "api_id = ? and name_key = ?";

    private record Password(boolean isWanted, boolean wasSetByHand, long version) {}

    private final Run run;
    private final long apiId;
    private final Revocations revocations;
    private final Sql sql;

    UserRules(Run run, long apiId, Revocations revocations, Sql sql) {
        this.run = run;
        this.apiId = apiId;
        this.revocations = revocations;
        this.sql = sql;
    }

    @Override
    public User prepare(User wanted, int index) {
        return wanted.password() == null
                ? wanted
                : wanted.withStoredHash(requireNonNull(run.passwordHashes.get(index)));
    }

    @Override
    public User allowed(User wanted, User current) {
        User allowed = wanted;
        if (wanted.active()
                && !current.active()
                && revocations.isDisabledByHand("api_user", OWN_ROW, apiId, Text.fold(current.name()))) {
            run.warn("user", current.name(), "deactivated", "To undo that, set its field active");
            allowed = allowed.with("active", false);
        }
        if (!givesPassword(wanted)) {
            return allowed;
        }
        Password stored = passwordOf(current, wanted);
        if (stored.wasSetByHand && !stored.isWanted) {
            run.warn(
                    "user",
                    current.name(),
                    "given a new password",
                    "Put that password in the definition, or leave the password out");
        }
        return stored.wasSetByHand || stored.isWanted ? allowed.withoutSecrets() : allowed;
    }

    /** Once the definition has the present password, a later one may change it. */
    @Override
    public void applied(User wanted, Stored<User> result) {
        if (givesPassword(wanted)) {
            Password stored = passwordOf(result.item(), wanted);
            if (stored.isWanted && stored.wasSetByHand) {
                sql.execute(
                        "update api_user set defined_version = ? where " + OWN_ROW,
                        stored.version,
                        apiId,
                        Text.fold(result.item().name()));
            }
        }
    }

    private static boolean givesPassword(User wanted) {
        return wanted.storedHash() != null || wanted.passwordHash() != null;
    }

    private Password passwordOf(User current, User wanted) {
        return sql.first(
                        "select password_hash, given_hash, secret_version > defined_version, secret_version from api_user where "
                                + OWN_ROW,
                        row -> new Password(
                                wanted.hasPasswordOf(row.getString(1), row.getString(2)),
                                row.getBoolean(3),
                                row.getLong(4)),
                        apiId,
                        Text.fold(current.name()))
                .orElseThrow(() -> ItemStore.notFound("user", current.name()));
    }
}
