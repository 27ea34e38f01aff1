package io.latchkey.legacy.importer;

import io.latchkey.legacy.export.Remark;
import io.latchkey.wire.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reply to an import. Its lists fill as the import goes on. It never holds a token's value or a hash. */
@RegisterForReflection
public record ImportReport(boolean dryRun, String api, List<Item> imported, List<Remark> skipped, List<Remark> review) {

    @RegisterForReflection
    public record Item(String kind, String name, @Nullable String note) {}

    ImportReport(boolean dryRun, String api) {
        this(dryRun, api, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    void addImported(String kind, String name, List<String> notes) {
        imported.add(new Item(kind, name, notes.isEmpty() ? null : String.join(". ", notes)));
    }

    void addSkipped(String kind, String name, String reason) {
        skipped.add(remark(kind, name, reason));
    }

    void addReview(String kind, String name, String reason) {
        review.add(remark(kind, name, reason));
    }

    private static Remark remark(String kind, String name, String reason) {
        return new Remark(
                Text.printable(kind, Text.MAX_NAME), Text.printable(name, Text.MAX_NAME), Text.printable(reason, 2000));
    }
}
