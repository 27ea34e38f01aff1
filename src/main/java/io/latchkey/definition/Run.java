package io.latchkey.definition;

import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.item.Stored;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One definition being applied to one API, and what has come of it so far. */
final class Run {
    final ApiName api;
    final Document document;
    final Actor actor;
    final boolean prune;

    /** By their place in {@code users}. They are slow to make, so that happens before the transaction. */
    final Map<Integer, String> passwordHashes = new HashMap<>();

    private final List<Applied.Change> changes = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    Run(ApiName api, Document document, Actor actor, boolean prune) {
        this.api = api;
        this.document = document;
        this.actor = actor;
        this.prune = prune;
    }

    void created(String kind, String name) {
        changes.add(new Applied.Change("create", kind, name, List.of()));
    }

    void updated(String kind, String name, Stored<?> result) {
        if (!result.changedFields().isEmpty()) {
            changes.add(new Applied.Change("update", kind, name, result.changedFields()));
        }
    }

    void deleted(String kind, String name) {
        changes.add(new Applied.Change("delete", kind, name, List.of()));
    }

    /** Says that something was {@code done} by hand and stays so, and what would undo that. */
    void warn(String kind, String name, String done, String remedy) {
        warnings.add(
                "The " + kind + " " + name + " was " + done + " outside a definition, and stays so. " + remedy + ".");
    }

    boolean prunes(Section section) {
        return prune && document.has(section);
    }

    Applied result() {
        return new Applied(changes, List.copyOf(warnings));
    }
}
