package io.latchkey.provider.ldap;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.contract.RemoteProviderContract;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;

class LdapContractTest extends RemoteProviderContract {
    @AutoClose
    private static Slapd slapd;

    @BeforeAll
    static void startDirectory() throws Exception {
        slapd = new Slapd();
    }

    @Override
    protected AuthenticationProvider provider() {
        return new LdapProvider();
    }

    @Override
    protected ProviderConfiguration configuration() {
        return configurationAt(slapd.port);
    }

    @Override
    protected ProviderConfiguration configurationAt(int port) {
        return new ProviderConfiguration("test/api", Slapd.settings(port, Map.of()));
    }

    @Override
    protected List<String> addUser(String username, String password) throws Exception {
        slapd.addUser(username, password, "readers", "writers");
        return List.of("Read only", "Full access");
    }

    @Override
    protected boolean changesPasswords() {
        return true;
    }
}
