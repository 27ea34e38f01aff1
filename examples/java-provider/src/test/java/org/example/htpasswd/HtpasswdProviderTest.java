package org.example.htpasswd;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.contract.ProviderContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.io.TempDir;

class HtpasswdProviderTest extends ProviderContract {
    @TempDir
    Path directory;

    @Override
    protected AuthenticationProvider provider() {
        return new HtpasswdProvider();
    }

    @Override
    protected ProviderConfiguration configuration() {
        return new ProviderConfiguration(
                "acme/shop", Map.of("file", directory.resolve("users").toString(), "role", "Staff"));
    }

    @Override
    protected List<String> addUser(String username, String password) throws IOException {
        String hash = OpenBSDBCrypt.generate(password.toCharArray(), new byte[16], 4);
        Files.write(directory.resolve("users"), List.of(username + ":" + hash), CREATE, APPEND);
        return List.of("Staff");
    }

    @Override
    protected boolean changesPasswords() {
        return true;
    }
}
