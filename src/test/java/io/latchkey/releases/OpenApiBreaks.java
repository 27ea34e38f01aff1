package io.latchkey.releases;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.models.media.Schema;
import java.io.ByteArrayOutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.model.Changed;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.model.ChangedOperation;
import org.openapitools.openapidiff.core.model.ChangedSchema;
import org.openapitools.openapidiff.core.model.ComposedChanged;
import org.openapitools.openapidiff.core.output.ConsoleRender;

/** Compares two descriptions with openapi-diff, and also refuses some changes that it reports but lets pass. */
final class OpenApiBreaks {
    private final List<String> breaks = new ArrayList<>();
    private final Set<Changed> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    private OpenApiBreaks() {}

    /** What would break a client of the earlier description; empty if the later one has only grown. */
    static List<String> between(String earlier, String later) {
        ChangedOpenApi diff = OpenApiCompare.fromContents(earlier, later);
        var found = new OpenApiBreaks();
        if (diff.isIncompatible()) {
            var report = new ByteArrayOutputStream();
            new ConsoleRender().render(diff, new OutputStreamWriter(report, UTF_8));
            found.breaks.add(report.toString(UTF_8));
        }
        for (ChangedOperation operation : diff.getChangedOperations()) {
            String id = operation.getOldOperation().getOperationId();
            // Generated clients name their methods after it.
            if (!Objects.equals(id, operation.getNewOperation().getOperationId())) {
                found.breaks.add(id + " has another operationId");
            }
            found.visit(id, operation);
        }
        return found.breaks;
    }

    private void visit(String operation, Changed change) {
        if (change == null || !seen.add(change)) {
            return;
        }
        if (change instanceof ChangedSchema schema && schema.getOldSchema() != null && schema.getNewSchema() != null) {
            check(operation, schema);
        }
        if (change instanceof ComposedChanged composed) {
            composed.getChangedElements().forEach(part -> visit(operation, part));
        }
    }

    private void check(String operation, ChangedSchema change) {
        Schema<?> before = change.getOldSchema();
        Schema<?> after = change.getNewSchema();
        boolean reply = change.getContext().isResponse();
        // The tool minds only required fields of replies, but Latchkey refuses a request with an unknown field.
        change.getMissingProperties().keySet().forEach(field -> breaks.add(operation + " lost the field " + field));
        if (isNullable(before) != isNullable(after) && isNullable(after) == reply) {
            breaks.add(operation + (reply ? " may now reply with a null" : " no longer accepts a null"));
        }
        if (reply && before.getEnum() != null && after.getEnum() == null) {
            breaks.add(operation + " may now reply with other values than " + before.getEnum());
        }
    }

    private static boolean isNullable(Schema<?> schema) {
        return Boolean.TRUE.equals(schema.getNullable());
    }
}
