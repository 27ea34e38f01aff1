package io.latchkey.provider.javascript;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.provider.ScriptedAuthenticator;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.LoginForm;
import io.latchkey.spi.Secret;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Signs on one API's users through its script. */
final class ScriptAuthenticator implements ScriptedAuthenticator {
    private static final Logger LOG = Logger.getLogger(ScriptAuthenticator.class);
    private static final String CHANGE_FLAG = "enablePasswordChange!";

    private final ProviderScript script;
    private final ScriptSettings settings;
    private final Clock clock;
    private final LoginForm loginForm;
    private final Set<String> secretSettings;

    private ScriptAuthenticator(ProviderScript script, ScriptSettings settings, Clock clock, ScriptForms forms) {
        this.script = script;
        this.settings = settings;
        this.clock = clock;
        this.loginForm = forms.loginForm();
        this.secretSettings = settings.secretNames(forms.passwordSettings());
    }

    /** Runs everything but {@code authenticate} once, so that a broken script is refused when it is saved. */
    static ScriptAuthenticator inspect(ProviderScript script, ScriptSettings settings, Clock clock)
            throws InvalidSettingException {
        try {
            // What it prints is dropped: which of its settings to mask is not known yet.
            ScriptForms forms = script.use(
                    new Trace(line -> {}),
                    instance -> new ScriptForms(instance.describe("getConfigInfo"), instance.describe("getLoginInfo")));
            forms.check(settings.values());
            return new ScriptAuthenticator(script, settings, clock, forms);
        } catch (ScriptFault fault) {
            Masker masker = new Masker(settings.valuesOf(settings.secretNames(Set.of())));
            throw new InvalidSettingException(ScriptSettings.SCRIPT, fault.describe(masker));
        }
    }

    @Override
    public Verdict judge(AuthenticationRequest request, boolean enablePasswordChange) {
        Masker masker = Masker.of(request, settings.valuesOf(secretSettings));
        Map<String, @Nullable Object> payload = payload(request, enablePasswordChange);
        Trace trace = new Trace(line -> print(masker, line));
        Answer answer;
        try {
            answer = script.use(
                    trace,
                    instance -> new Answer(
                            instance.authenticate(payload, enablePasswordChange),
                            instance.http().outage()));
        } catch (ScriptFault fault) {
            return new Verdict(new Unavailable(fault.describe(masker)), trace.failedByItself());
        }
        if (answer.result().has("errorMessage")) {
            warnOfMissingFunctions(trace, masker);
            return new Verdict(refusal(answer, masker), false);
        }
        try {
            return new Verdict(
                    ScriptResult.authenticated(
                            answer.result(), request.username(), enablePasswordChange, clock.instant()),
                    false);
        } catch (ScriptFault nonsense) {
            return new Verdict(new Unavailable(nonsense.describe(masker)), answer.outage() == null);
        }
    }

    private static AuthenticationResult refusal(Answer answer, Masker masker) {
        // Scripts catch a failed call and return it as a refusal, but nothing has checked the password.
        if (answer.outage() != null) {
            return new Unavailable(masker.line(answer.outage()));
        }
        String message = answer.result().path("errorMessage").asText();
        return message.isBlank() ? Rejected.WRONG_CREDENTIALS : new Rejected(masker.reply(message));
    }

    /** A script that catches such an error refuses every user, and nothing else would tell the operator why. */
    private void warnOfMissingFunctions(Trace trace, Masker masker) {
        if (!trace.missingFunctions().isEmpty()) {
            LOG.warnf(
                    "The script of %s refused a sign-on after it called %s, which Latchkey does not have",
                    settings.api(), masker.line(String.join(", ", trace.missingFunctions())));
        }
    }

    @Override
    public LoginForm loginForm() {
        return loginForm;
    }

    @Override
    public Set<String> secretSettings() {
        return secretSettings;
    }

    private static Map<String, @Nullable Object> payload(AuthenticationRequest request, boolean enablePasswordChange) {
        Map<String, @Nullable Object> payload = new LinkedHashMap<>(request.fields());
        payload.remove("enablePasswordChange");
        payload.put(CHANGE_FLAG, enablePasswordChange);
        // Never undefined: "passwords[payload.username] === payload.password" would let any unknown name in.
        payload.put("username", request.username());
        payload.put("password", request.password().reveal());
        Secret newPassword = request.newPassword();
        if (newPassword != null) {
            payload.put("new_password", newPassword.reveal());
        }
        return payload;
    }

    private void print(Masker masker, String line) {
        if (LOG.isDebugEnabled()) {
            LOG.debugf("%s: %s", settings.api(), masker.line(line));
        }
    }

    private record Answer(JsonNode result, @Nullable String outage) {}
}
