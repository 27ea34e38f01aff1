package io.latchkey.provider.javascript;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.contract.RemoteProviderContract;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;

class ChangingScriptContractTest extends RemoteProviderContract {
    @AutoClose
    private final UserService service = new UserService();

    @Override
    protected AuthenticationProvider provider() {
        return Scripts.PROVIDER;
    }

    @Override
    protected ProviderConfiguration configuration() {
        return at(service.http.host());
    }

    @Override
    protected ProviderConfiguration configurationAt(int port) {
        return at("127.0.0.1:" + port);
    }

    @Override
    protected List<String> addUser(String username, String password) {
        service.passwords.put(username, password);
        return List.of("Read only");
    }

    @Override
    protected boolean changesPasswords() {
        return true;
    }

    private ProviderConfiguration at(String host) {
        return new ProviderConfiguration(
                "test/api", UserService.settings(host, Map.of("changes", changesPasswords() ? "yes" : "no")));
    }
}
