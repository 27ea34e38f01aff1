package io.latchkey.definition;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.apiconfig.ProviderChoice;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.input.MergePatch;
import io.latchkey.item.Stored;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Creates a definition's API, or brings its own fields to what the definition says. */
@Singleton
class SettingsApplier {
    private static final String KIND = "api";

    private final ApiService apis;
    private final Revocations revocations;
    private final Sql sql;

    SettingsApplier(ApiService apis, Revocations revocations, Sql sql) {
        this.apis = apis;
        this.revocations = revocations;
        this.sql = sql;
    }

    /** Returns false if the API stays deleted. */
    boolean apply(Run run) {
        ApiName name = run.api;
        ObjectNode settings = run.document.settings();
        Optional<Api> present = apis.find(name).map(Stored::item);
        if (present.isEmpty()
                && sql.first(
                                "select from definition where account = ? and name = ?",
                                row -> true,
                                name.account(),
                                name.name())
                        .isPresent()) {
            run.warn(
                    "API",
                    name.toString(),
                    "deleted or renamed",
                    "To start afresh, create an empty API of that name and apply again");
            return false;
        }
        run.document.at("", () -> {
            // Before any comparing, which would confirm a right guess at a stored secret.
            run.actor
                    .rights()
                    .reserveChange(
                            "upstreamHeaders",
                            true,
                            settings.path("upstreamHeaders").isEmpty());
            if (present.isEmpty()) {
                create(run, wanted(run, settings, Api.named(name)));
            } else if (!wanted(run, settings, present.get()).equals(present.get())) {
                run.updated(
                        KIND,
                        name.toString(),
                        apis.update(name, current -> wanted(run, settings, current.item()), run.actor));
            }
        });
        sql.execute("""
                insert into definition as stored (account, name, api_id) select account, name, id from api
                where account = ? and name = ? and not exists (select from definition where api_id = api.id and account = api.account and name = api.name)
                on conflict (account, name) do update set api_id = excluded.api_id""", name.account(), name.name());
        return true;
    }

    private void create(Run run, Api wanted) {
        apis.create(wanted, run.actor);
        // Every API starts with these, so pruning must leave them.
        for (Section initial : List.of(Section.ROLES, Section.FILTERS)) {
            sql.execute("update " + initial.table + " set by_definition = false where api_id = ?", apis.idOf(run.api));
        }
        run.created(KIND, run.api.toString());
    }

    /** An absent field takes its default, and an absent secret is kept. */
    private Api wanted(Run run, ObjectNode settings, Api current) {
        ProviderChoice provider = current.provider();
        boolean sameProvider = settings.path("provider")
                .path("type")
                .asText(ProviderChoice.DEFAULTS.type())
                .equals(provider.type());
        Api base = Api.named(run.api)
                .with("provider", sameProvider ? provider.with("settings", Map.of()) : ProviderChoice.DEFAULTS)
                .with("upstream", settings.has("upstream") ? current.upstream() : null)
                .with("upstreamHeaders", settings.has("upstreamHeaders") ? Map.of() : current.upstreamHeaders())
                .with("upstreamHeaderNames", current.upstreamHeaderNames());
        Api wanted = new MergePatch<Api>(settings).applyTo(base);
        Checks.require(
                wanted.account().equals(run.api.account()), "account", "is not that of the URL, " + run.api.account());
        Checks.require(wanted.name().equals(run.api.name()), "name", "is not that of the URL, " + run.api.name());
        if (wanted.active()
                && !current.active()
                && revocations.isDisabledByHand("api", "account = ? and name = ?", run.api.account(), run.api.name())) {
            run.warn("API", run.api.toString(), "deactivated", "To undo that, set its field active");
            return wanted.with("active", false);
        }
        return wanted;
    }
}
