package io.latchkey.user;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.database.Sql;
import io.latchkey.spi.Secret;
import io.quarkus.arc.All;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Checks and replaces the passwords of built-in users. No transaction is open while it hashes. */
@ApplicationScoped
public class PasswordStore {
    private final Sql sql;
    private final PasswordHasher hasher;
    private final List<PasswordScheme> schemes;

    PasswordStore(Sql sql, PasswordHasher hasher, @All List<PasswordScheme> schemes) {
        this.sql = sql;
        this.hasher = hasher;
        this.schemes = schemes;
    }

    /** Returns the active user who has this name and password. It takes one hash whether or not there is one. */
    public Optional<UserEntity> verify(ApiName api, String name, Secret password) {
        Optional<UserEntity> user = QuarkusTransaction.requiringNew()
                .call(() -> ApiEntity.<ApiEntity>find("account = ?1 and name = ?2", api.account(), api.name())
                        .firstResultOptional()
                        .flatMap(found -> UserEntity.meantBy(found.id, name)));
        boolean matches = matches(user.map(found -> found.passwordHash).orElse(PasswordHasher.DECOY), password);
        return user.filter(found -> matches && found.active && !password.isEmpty());
    }

    /** Whether a stored hash, of any format, is of this password. */
    boolean matches(String stored, Secret password) {
        return schemes.stream()
                .filter(scheme -> scheme.recognizes(stored))
                .findFirst()
                .map(scheme -> scheme.verify(stored, password))
                .orElseGet(() -> hasher.verify(stored, password));
    }

    /** Brings a verified user's hash to today's format. */
    public void upgrade(UserEntity user, Secret password) {
        if (!PasswordHasher.isCurrent(user.passwordHash)) {
            rehash(user.id, user.passwordHash, hasher.hash(password));
        }
    }

    /** Stores another hash of the same password, unless it changed meanwhile. The user's tokens stay valid. */
    public boolean rehash(long userId, String oldHash, String newHash) {
        return QuarkusTransaction.requiringNew().call(() -> {
            sql.execute("select set_config('latchkey.same_password', 'on', true)");
            return swap(userId, oldHash, newHash);
        });
    }

    /** Sets a verified user's password, unless it changed meanwhile. */
    public boolean change(UserEntity user, Secret password) {
        return swap(user.id, user.passwordHash, hasher.hash(password));
    }

    public void noteLogin(UserEntity user, Instant at, String address) {
        sql.execute("update api_user set last_login_at = ?, last_login_address = ? where id = ?", at, address, user.id);
    }

    private boolean swap(long userId, String oldHash, String newHash) {
        return sql.execute(
                        "update api_user set password_hash = ? where id = ? and password_hash = ?",
                        newHash,
                        userId,
                        oldHash)
                == 1;
    }
}
