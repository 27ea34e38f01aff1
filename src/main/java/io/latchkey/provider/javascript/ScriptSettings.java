package io.latchkey.provider.javascript;

import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One API's settings, split into Latchkey's and the script's own.
 *
 * @param values what the script's {@code configure} gets
 */
record ScriptSettings(
        String api, String source, String createFunction, AllowedHosts hosts, Map<String, String> values) {
    static final String SCRIPT = "script";
    static final String CREATE_FUNCTION = "createFunction";
    static final String ALLOWED_HOSTS = "allowedHosts";
    static final String DEFAULT_CREATE_FUNCTION = "create";

    // Real scripts declare their keys as plain text, so the declared type alone would miss them.
    private static final Pattern SECRET_WORD = Pattern.compile(
            "pass|pwd|secret|token|key|credential|auth|bearer|cookie|private|signature", Pattern.CASE_INSENSITIVE);
    // As in authUrl and keyLifetimeMinutes.
    private static final Pattern PLAIN_ENDING =
            Pattern.compile("(url|uri|endpoint|host|lifetime|seconds|minutes|hours|days)$", Pattern.CASE_INSENSITIVE);

    static ScriptSettings of(ProviderConfiguration configuration) throws InvalidSettingException {
        Map<String, String> all = configuration.settings();
        Map<String, String> own = new TreeMap<>(all);
        own.keySet().removeAll(Set.of(SCRIPT, CREATE_FUNCTION, ALLOWED_HOSTS));
        return new ScriptSettings(
                configuration.api(),
                all.getOrDefault(SCRIPT, ""),
                all.getOrDefault(CREATE_FUNCTION, DEFAULT_CREATE_FUNCTION),
                AllowedHosts.parse(all.getOrDefault(ALLOWED_HOSTS, "")),
                own);
    }

    /** The settings that the script declares as passwords, and those named like a secret. */
    Set<String> secretNames(Collection<String> declared) {
        return values.keySet().stream()
                .filter(name -> declared.contains(name) || soundsSecret(name))
                .collect(Collectors.toUnmodifiableSet());
    }

    List<String> valuesOf(Set<String> names) {
        return names.stream().map(name -> values.getOrDefault(name, "")).toList();
    }

    private static boolean soundsSecret(String name) {
        return SECRET_WORD.matcher(name).find() && !PLAIN_ENDING.matcher(name).find();
    }

    @Override
    public String toString() {
        return "ScriptSettings[" + api + "]";
    }
}
