package io.latchkey.gateway;

import static io.latchkey.gateway.RawHttp.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real Apache, introspecting with each of its two OAuth modules as the examples set them up. */
class ApacheIT {
    private static final Path MODULES = Path.of("/usr/lib/apache2/modules");
    private static final String SECRET = "the-client-secret";

    private final Server server = Server.shared();
    private final TestApi api = server.admin().createApi();
    private final Backend backend = new Backend();
    private final int port = Ports.free();

    @AfterEach
    void stop() {
        backend.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auth_openidc", "oauth2"})
    void aRevocationCountsAtOnceButGrantsDoNot(String module) throws IOException {
        TestApi.Token endless = api.createToken(Map.of("roles", List.of("Read only"), "userIdentifier", "ann"));

        try (Child unused = start(module, example -> example)) {
            for (TestApi.Token token : List.of(expiringToken(), endless)) {
                assertThat(status("GET", token)).isEqualTo(200);
                assertThat(status("DELETE", token)).isEqualTo(200);
                revoke(token);
                assertThat(status("GET", token)).isEqualTo(401);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"auth_openidc, OIDCOAuthTokenIntrospectionInterval -1", "oauth2, expiry=0&"})
    void withoutTheSettingARevokedTokenStillWorks(String module, String setting) throws IOException {
        TestApi.Token token = expiringToken();

        try (Child unused = start(module, example -> example.replace(setting, ""))) {
            assertThat(status("GET", token)).isEqualTo(200);
            revoke(token);
            assertThat(status("GET", token)).isEqualTo(200);
        }
    }

    private TestApi.Token expiringToken() {
        String expiry = Instant.now().plusSeconds(3600).toString();
        return api.createToken(Map.of("roles", List.of("Read only"), "userIdentifier", "ann", "expiration", expiry));
    }

    private void revoke(TestApi.Token token) {
        server.admin()
                .request()
                .delete(api.adminPath() + "/tokens/" + token.id())
                .then()
                .statusCode(204);
    }

    private int status(String method, TestApi.Token token) {
        return RawHttp.call(port, method, "/api/orders", bearer(token.value())).status();
    }

    private Child start(String module, UnaryOperator<String> change) throws IOException {
        Path program = Programs.require("apache2");
        if (!Files.exists(MODULES.resolve("mod_" + module + ".so"))) {
            throw Programs.missing("Apache's mod_" + module + " is not installed");
        }
        api.createUser("apache", SECRET);
        Path directory = Scratch.directory("apache");
        int tlsPort = Ports.free();
        var lines = new ArrayList<String>();
        for (String name :
                List.of("mpm_event", "authn_core", "authz_core", "authz_user", "proxy", "proxy_http", "ssl", module)) {
            lines.add("LoadModule %s_module %s/mod_%s.so".formatted(name, MODULES, name));
        }
        lines.add(frame(directory, tlsPort));
        lines.add(change.apply(ExampleGateway.example("apache/mod_" + module + ".conf", server.port(), api, backend))
                .replace("127.0.0.1:8443", "127.0.0.1:" + tlsPort));
        Files.write(directory.resolve("httpd.conf"), lines);
        var secrets = Map.of("LATCHKEY_CLIENT_SECRET", SECRET, "OIDC_PASSPHRASE", "a-passphrase");
        Child apache = Programs.start(
                directory, secrets, program.toString(), "-d", directory.toString(), "-f", "httpd.conf", "-DNO_DETACH");
        Ports.awaitListening(port);
        return apache;
    }

    /** What surrounds an example, including a host that puts TLS in front of Latchkey. */
    private String frame(Path directory, int tlsPort) {
        String request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=latchkey"
                + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem";
        Programs.run(directory, Map.of(), request.split(" ", -1)).successfulOutput();
        return """
                ServerName 127.0.0.1
                Listen 127.0.0.1:%1$d
                Listen 127.0.0.1:%2$d
                User nobody
                Group nogroup
                PidFile httpd.pid
                DefaultRuntimeDir .
                ErrorLog /dev/stderr
                <IfModule auth_openidc_module>
                    OIDCCABundlePath %3$s/certificate.pem
                </IfModule>
                <VirtualHost 127.0.0.1:%2$d>
                    SSLEngine on
                    SSLCertificateFile certificate.pem
                    SSLCertificateKeyFile key.pem
                    ProxyPass /rest/ %4$s/rest/
                </VirtualHost>
                """.formatted(port, tlsPort, directory, server.url());
    }
}
