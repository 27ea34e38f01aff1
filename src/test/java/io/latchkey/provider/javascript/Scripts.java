package io.latchkey.provider.javascript;

import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;

/** Runs short scripts in this JVM. */
final class Scripts {
    static final Instant NOW = Instant.parse("2020-01-01T00:00:00Z");
    static final JavaScriptProvider PROVIDER = new JavaScriptProvider(Clock.fixed(NOW, ZoneOffset.UTC));
    static final String PASSWORD = "correct horse";

    private Scripts() {}

    /** A whole script around the body of {@code authenticate}. */
    static String around(String body) {
        return "function create() { return {authenticate: function (payload, change) {" + body + "\n}}; }";
    }

    static Authenticator configure(String script, Map<String, String> more) throws InvalidSettingException {
        var settings = new HashMap<>(more);
        settings.put("script", script);
        return PROVIDER.configure(new ProviderConfiguration("test/api", settings));
    }

    static AuthenticationResult run(String body) throws InvalidSettingException {
        return run(body, Map.of());
    }

    static AuthenticationResult run(String body, Map<String, String> settings) throws InvalidSettingException {
        return configure(around(body), settings).authenticate(request(Map.of()), false);
    }

    static AuthenticationRequest request(Map<String, Object> fields) {
        return new AuthenticationRequest("ann", Secret.of(PASSWORD), null, fields, "127.0.0.1");
    }
}
