package io.latchkey.apiconfig;

import static io.latchkey.input.ValidText.Kind.NAME;
import static io.latchkey.input.ValidText.Kind.UNLIMITED;

import io.latchkey.api.ApiEntity;
import io.latchkey.input.Checks;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.provider.Providers;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lets a provider check new settings, and keeps a stored secret from going to a new address unless it is sent again. */
@Singleton
class ProviderCheck {
    private static final String STAND_IN = "not the stored secret";

    private final Providers providers;

    ProviderCheck(Providers providers) {
        this.providers = providers;
    }

    /** Returns the wanted choice with the names of all its secrets, or throws a 400. It runs the provider's code. */
    ProviderChoice check(Api wanted, ApiEntity stored) {
        ProviderChoice choice = wanted.provider();
        if (!choice.differsFrom(stored)) {
            return choice;
        }
        Checks.text("provider.type", choice.type(), NAME);
        choice.settings().forEach((name, value) -> {
            Checks.text("provider.settings", name, NAME);
            Checks.text("provider.settings." + name, value, UNLIMITED);
        });
        Map<String, String> settings = choice.completedFrom(stored);
        List<String> kept = choice.keptFrom(stored).entrySet().stream()
                .filter(secret -> !secret.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
        // This comes first, because a script can make calls while its settings are being checked.
        List<String> causes = kept.isEmpty()
                ? List.of()
                : providers.settingsThatMoveSecrets(wanted.apiName(), choice.type(), stored.providerSettings, settings);
        if (!causes.isEmpty()) {
            throw sendAgain(wanted, settings, kept, causes).exception();
        }
        Set<String> secrets = new HashSet<>(providers.validate(wanted.apiName(), choice.type(), settings));
        // A value that was given as a secret stays one, whatever a later script says of it.
        stored.providerSecrets.stream()
                .filter(name ->
                        settings.containsKey(name) && settings.get(name).equals(stored.providerSettings.get(name)))
                .forEach(secrets::add);
        secrets.addAll(kept);
        return new ProviderChoice(choice.type(), choice.settings(), Set.copyOf(secrets));
    }

    /** If the settings have another fault too, such as a syntax error, the answer names both. */
    private Problem sendAgain(Api wanted, Map<String, String> settings, List<String> kept, List<String> causes) {
        String advice = "send " + String.join(" and ", kept) + " again, or null to remove it. The change to "
                + String.join(" and ", causes) + " affects where or how safely a stored secret is sent";
        Map<String, String> withoutSecrets = new HashMap<>(settings);
        kept.forEach(name -> withoutSecrets.put(name, STAND_IN));
        try {
            providers.validate(wanted.apiName(), wanted.provider().type(), withoutSecrets);
        } catch (ProblemException e) {
            String field = e.problem().field();
            if (field != null && kept.stream().noneMatch(name -> field.equals("provider.settings." + name))) {
                return Problem.badInput(e.problem().errorMessage() + ". Also " + advice)
                        .at(field);
            }
        }
        return Problem.badInput("provider.settings." + kept.get(0), advice);
    }
}
