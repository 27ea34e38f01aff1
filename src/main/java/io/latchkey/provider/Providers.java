package io.latchkey.provider;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.problem.Problem;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.SecretPolicy;
import io.latchkey.spi.Setting;
import io.latchkey.spi.SettingChange;
import io.quarkus.arc.All;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Finds provider beans by type, checks their settings, and keeps each API's configured authenticator. */
@Singleton
public class Providers {
    private static final Logger LOG = Logger.getLogger(Providers.class);
    private static final int MAX_CONFIGURED = 1000;

    private record Choice(ApiName api, String type, Map<String, String> settings) {}

    private final Map<String, AuthenticationProvider> byType = new TreeMap<>();
    private final Cache<Choice, Authenticator> configured = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_CONFIGURED)
            .build();

    private final List<SecretPolicy> secretPolicies;

    Providers(@All List<AuthenticationProvider> providers, @All List<SecretPolicy> secretPolicies) {
        this.secretPolicies = secretPolicies;
        for (AuthenticationProvider provider : providers) {
            if (byType.put(provider.type(), provider) != null) {
                throw new IllegalStateException("Two authentication providers have the type " + provider.type());
            }
        }
    }

    /** Observed so that two providers of one type stop the start. */
    void announce(@Observes StartupEvent event) {
        LOG.debugf("Authentication providers: %s", byType.keySet());
    }

    /** Ordered by type. */
    public List<AuthenticationProvider> all() {
        return List.copyOf(byType.values());
    }

    public Optional<AuthenticationProvider> find(String type) {
        return Optional.ofNullable(byType.get(type));
    }

    /** Whether the type declares a setting secret. Nobody knows that of one that is no longer installed, so all are. */
    public boolean isSecret(String type, String name) {
        return find(type)
                .map(provider -> provider.settings().stream()
                        .anyMatch(setting -> setting.name().equals(name) && setting.kind() == Setting.Kind.SECRET))
                .orElse(true);
    }

    /** The changed settings that could send a secret to a new address, or less safely. See {@link SecretPolicy}. */
    public List<String> settingsThatMoveSecrets(
            ApiName api, String type, Map<String, String> stored, Map<String, String> wanted) {
        List<Setting> declared =
                find(type).map(AuthenticationProvider::settings).orElse(List.of());
        var before = new ProviderConfiguration(api.toString(), withDefaults(declared, stored));
        var after = new ProviderConfiguration(api.toString(), withDefaults(declared, wanted));
        Optional<SecretPolicy> policy = secretPolicies.stream()
                .filter(known -> known.type().equals(type))
                .findFirst();
        return Stream.concat(stored.keySet().stream(), wanted.keySet().stream())
                .distinct()
                .sorted()
                .map(name -> new SettingChange(name, before, after))
                .filter(change -> !change.oldValue().equals(change.newValue()))
                .filter(change -> policy.isPresent() ? policy.get().movesSecrets(change) : change.mayMoveSecrets())
                .map(SettingChange::name)
                .toList();
    }

    /**
     * Runs the provider's own checks, so do not call it in a transaction. Returns the extra settings that are secret.
     *
     * @throws ProblemException a 400 that names the type or the setting
     */
    public Set<String> validate(ApiName api, String type, Map<String, String> settings) {
        AuthenticationProvider provider = find(type)
                .orElseThrow(() -> Problem.badInput("provider.type", "'" + type + "' is not one of " + byType.keySet())
                        .exception());
        try {
            return Set.copyOf(configure(provider, api, settings).secretSettings());
        } catch (InvalidSettingException e) {
            throw Problem.badInput("provider.settings." + e.setting(), String.valueOf(e.getMessage()))
                    .exception();
        } catch (RuntimeException | Error e) {
            LOG.warnf(e, "The %s provider failed on the settings for %s", type, api);
            throw Problem.unavailable("the provider could not check its settings")
                    .exception();
        }
    }

    /** May block. Throws if the provider is no longer installed, or no longer takes the stored settings. */
    public Authenticator authenticator(ApiFacts api) throws InvalidSettingException {
        Choice choice = new Choice(api.name(), api.providerType(), api.providerSettings());
        Authenticator authenticator = configured.getIfPresent(choice);
        if (authenticator == null) {
            // Outside the cache's lock, which a slow provider would hold against other APIs.
            AuthenticationProvider provider = find(choice.type())
                    .orElseThrow(() -> new InvalidSettingException("type", choice.type() + " is not installed"));
            authenticator = configure(provider, api.name(), choice.settings());
            configured.put(choice, authenticator);
        }
        return authenticator;
    }

    private static Authenticator configure(AuthenticationProvider provider, ApiName api, Map<String, String> given)
            throws InvalidSettingException {
        List<String> known = provider.settings().stream().map(Setting::name).toList();
        for (String name : given.keySet()) {
            if (!known.contains(name) && !provider.acceptsExtraSettings()) {
                throw new InvalidSettingException(name, "is not a setting of the " + provider.type() + " provider");
            }
        }
        Map<String, String> settings = withDefaults(provider.settings(), given);
        for (Setting setting : provider.settings()) {
            String value = settings.get(setting.name());
            if (value != null) {
                checkKind(setting, value);
            } else if (setting.required()) {
                throw new InvalidSettingException(setting.name(), "is required");
            }
        }
        return requireNonNull(provider.configure(new ProviderConfiguration(api.toString(), settings)));
    }

    /** A declared setting that is empty counts as absent. */
    private static Map<String, String> withDefaults(List<Setting> declared, Map<String, String> given) {
        Map<String, String> settings = new HashMap<>(given);
        for (Setting setting : declared) {
            settings.compute(
                    setting.name(), (name, value) -> value == null || value.isEmpty() ? setting.defaultValue() : value);
        }
        return settings;
    }

    private static void checkKind(Setting setting, String value) throws InvalidSettingException {
        if (setting.kind() == Setting.Kind.NUMBER && !value.matches("-?[0-9]{1,18}(\\.[0-9]{1,18})?")) {
            throw new InvalidSettingException(setting.name(), "must be a number");
        }
        if (setting.kind() == Setting.Kind.BOOLEAN && !value.equals("true") && !value.equals("false")) {
            throw new InvalidSettingException(setting.name(), "must be true or false");
        }
    }
}
