package io.latchkey.provider.builtin;

import io.latchkey.api.ApiDraft;
import io.latchkey.api.ApiName;
import io.latchkey.api.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import io.latchkey.spi.contract.ProviderContract;
import io.latchkey.testing.Scratch;
import io.latchkey.user.UserDraft;
import io.latchkey.user.UserService;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;

@QuarkusTest
@TestProfile(BuiltInContractTest.Isolated.class)
class BuiltInContractTest extends ProviderContract {
    private final ApiName api = ApiName.of("contract/" + UUID.randomUUID());

    @Inject
    BuiltInProvider provider;

    @Inject
    ApiService apis;

    @Inject
    UserService users;

    /** No fixed port, which something else may hold, and no database left by an earlier build. */
    public static class Isolated implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Map.of(
                    "quarkus.http.test-port",
                    "0",
                    "quarkus.management.test-port",
                    "0",
                    "latchkey.data-dir",
                    Scratch.directory("data").toString());
        }
    }

    @BeforeEach
    void createApi() {
        apis.create(new ApiDraft(api), Actor.SYSTEM);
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
        UserDraft user = new UserDraft();
        user.name = username;
        user.roles = List.of("Read only");
        return users.create(api, user, Secret.of(password), Actor.SYSTEM).roles();
    }

    @Override
    protected boolean changesPasswords() {
        return true;
    }
}
