package io.latchkey.definition;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;

/**
 * What applying a definition changed, or would change.
 *
 * @param warnings what stays as it is, although the definition says otherwise
 */
@RegisterForReflection
public record Applied(List<Change> changes, List<String> warnings) {
    /**
     * One item that was written.
     *
     * @param action {@code create}, {@code update} or {@code delete}
     * @param fields those that an update changed
     */
    @RegisterForReflection
    public record Change(String action, String kind, String name, List<String> fields) {}
}
