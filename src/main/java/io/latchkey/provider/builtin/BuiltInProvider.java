package io.latchkey.provider.builtin;

import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.database.Sql;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Invalid;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordHasher;
import io.latchkey.user.PasswordStore;
import io.latchkey.user.UserEntity;
import io.latchkey.wire.Timestamps;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Signs on the users of the management API's {@code users} collection. */
@ApplicationScoped
public class BuiltInProvider implements AuthenticationProvider {
    private final PasswordStore passwords;
    private final Sql sql;
    private final Clock clock;

    BuiltInProvider(PasswordStore passwords, Sql sql, Clock clock) {
        this.passwords = passwords;
        this.sql = sql;
        this.clock = clock;
    }

    @Override
    public String type() {
        return ApiEntity.BUILT_IN_PROVIDER;
    }

    @Override
    public String description() {
        return "Users that Latchkey stores, with Argon2id password hashes";
    }

    @Override
    public Authenticator configure(ProviderConfiguration configuration) {
        ApiName api = ApiName.of(configuration.api());
        return (request, enablePasswordChange) -> passwords
                .verify(api, request.username(), request.password())
                .map(user -> enablePasswordChange ? changePassword(user, request) : signOn(user, request))
                .orElse(Rejected.WRONG_CREDENTIALS);
    }

    private AuthenticationResult signOn(UserEntity user, AuthenticationRequest request) {
        passwords.upgrade(user, request.password());
        passwords.noteLogin(user, clock.instant(), request.address());
        return describe(user);
    }

    private AuthenticationResult changePassword(UserEntity user, AuthenticationRequest request) {
        Secret newPassword = request.newPassword();
        if (newPassword == null) {
            return new Invalid("new_password", "is required to change the password");
        }
        String fault = PasswordHasher.fault(newPassword);
        if (fault != null) {
            return new Invalid("new_password", fault);
        }
        return passwords.change(user, newPassword)
                ? describe(user).withPasswordChanged(true)
                : Rejected.WRONG_CREDENTIALS;
    }

    private Authenticated describe(UserEntity user) {
        List<String> roles = sql.list(
                "select name from api_role where api_id = ? and id = any (?) order by id",
                row -> row.getString(1),
                user.apiId,
                user.roleIds.toArray(Long[]::new));
        Integer lifetime = user.tokenLifetimeSeconds;
        Instant lastLogin = user.lastLoginAt;
        String fullName = user.fullName;
        return Authenticated.of(user.name, roles)
                .withGlobals(user.globals)
                .withEmail(user.email)
                .withExpiration(lifetime == null ? null : clock.instant().plusSeconds(lifetime))
                .withUserInfo(fullName == null ? Map.of() : Map.of("fullName", fullName))
                .withLastLogin(
                        lastLogin == null
                                ? null
                                : Map.of(
                                        "datetime",
                                        Timestamps.format(lastLogin),
                                        "ipAddress",
                                        String.valueOf(user.lastLoginAddress)));
    }
}
