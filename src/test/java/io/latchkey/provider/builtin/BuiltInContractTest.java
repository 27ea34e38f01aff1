package io.latchkey.provider.builtin;

import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import io.latchkey.spi.contract.ProviderContract;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;

@QuarkusTest
class BuiltInContractTest extends ProviderContract {
    private final ApiName api = ApiName.of("contract/" + UUID.randomUUID());

    @Inject
    BuiltInProvider provider;

    @Inject
    ApiService apis;

    @Inject
    UserService users;

    @BeforeEach
    void createApi() {
        apis.create(Api.named(api), Actor.SYSTEM);
    }

    @Override
    protected AuthenticationProvider provider() {
        return provider;
    }

    @Override
    protected ProviderConfiguration configuration() {
        return new ProviderConfiguration(api.toString(), Map.of());
    }

    @Override
    protected List<String> addUser(String username, String password) {
        User user = User.named(username, List.of("Read only")).with("password", Secret.of(password));
        return users.create(api, user, Actor.SYSTEM).item().roles();
    }

    @Override
    protected boolean changesPasswords() {
        return true;
    }
}
