package io.latchkey.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * A record that a {@link MergePatch} can fill in. It must be public, be registered for reflection, and have a public
 * constant {@code DEFAULTS} with the value of each field that a request leaves out.
 *
 * <p>Mark a secret with Jackson's {@code WRITE_ONLY} access, a field that Latchkey sets with {@link ReadOnly}, and one
 * that clients neither see nor send with {@code JsonIgnore}.
 */
public interface Patchable<T extends Record> {
    /** A copy with one field replaced. A wrong name or type is a bug, and throws. */
    @SuppressWarnings("unchecked") // T is the implementing record.
    default T with(String field, @Nullable Object value) {
        return RecordField.copy((T) this, Collections.singletonMap(field, value));
    }

    /** What this patch is merged into. Override it if sending one field resets another. */
    default Patchable<T> baseFor(JsonNode patch) {
        return this;
    }
}
