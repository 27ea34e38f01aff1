package io.latchkey.provider.javascript;

import static io.latchkey.spi.Setting.Kind.SCRIPT;
import static io.latchkey.spi.Setting.Kind.TEXT;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Setting;
import jakarta.enterprise.context.ApplicationScoped;
import java.net.http.HttpClient;
import java.time.Clock;
import java.util.List;

/** The provider type {@code javascript}. */
@ApplicationScoped
class JavaScriptProvider implements AuthenticationProvider {
    private final Sandbox sandbox = new Sandbox();
    private final HttpClient http = ScriptHttp.newClient();
    private final Clock clock;

    JavaScriptProvider(Clock clock) {
        this.clock = clock;
    }

    @Override
    public String type() {
        return "javascript";
    }

    @Override
    public String description() {
        return "A Live API Creator provider script. Settings not listed here go to its configure function.";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.required(ScriptSettings.SCRIPT, "Script", "The provider's JavaScript source", SCRIPT),
                Setting.optional(
                        ScriptSettings.CREATE_FUNCTION,
                        "Create function",
                        "The global function that returns the provider object",
                        TEXT,
                        ScriptSettings.DEFAULT_CREATE_FUNCTION),
                Setting.optional(
                        ScriptSettings.ALLOWED_HOSTS,
                        "Allowed hosts",
                        "What SysUtility may call, comma-separated: host, host:port or *.domain",
                        TEXT,
                        null));
    }

    @Override
    public boolean acceptsExtraSettings() {
        return true;
    }

    @Override
    public Authenticator configure(ProviderConfiguration configuration) throws InvalidSettingException {
        ScriptSettings settings = ScriptSettings.of(configuration);
        return ScriptAuthenticator.inspect(ProviderScript.compile(sandbox, http, settings), settings, clock);
    }
}
