package io.latchkey.definition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import io.latchkey.input.Checks;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Json;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A definition whose syntax is right. Its values are checked as it is applied, and it gives such errors their line. */
public final class Document {
    private static final long MAX_BYTES = 50 * 1024 * 1024;
    /** About how much of the heap reading, applying and answering take for each byte. */
    private static final int HEAP_PER_BYTE = 7;

    private final byte[] bytes;
    private final @Nullable String contentType;
    private final ObjectNode root;

    private Document(byte[] bytes, @Nullable String contentType, @Nullable Variables variables) {
        this.bytes = bytes;
        this.contentType = contentType;
        this.root = parse(variables, null).result();
        if (Stream.of(Section.values()).mapToInt(this::size).sum() > TreeBuilder.MAX_ITEMS) {
            throw tooManyItems();
        }
        for (Section section : Section.values()) {
            at(
                    "",
                    () -> Checks.require(
                            !has(section) || root.get(section.field()).isArray(),
                            section.field(),
                            "must be a list; write [] for an empty one, or leave it out to change none"));
        }
    }

    /** Throws a 400 or 413. Without {@code variables}, nothing is expanded. */
    static Document read(InputStream stream, @Nullable String contentType, @Nullable Variables variables)
            throws IOException {
        byte[] bytes = stream.readNBytes((int) maxBytes() + 1);
        if (bytes.length > maxBytes()) {
            throw Problem.tooLarge("A definition can be at most " + maxBytes() / 1024 / 1024 + " MB"
                            + (maxBytes() < MAX_BYTES ? " with this heap; 50 MB needs a heap of 350 MB" : ""))
                    .exception();
        }
        return new Document(bytes, contentType, variables);
    }

    static ProblemException tooManyItems() {
        return Problem.tooLarge("A definition can have at most " + TreeBuilder.MAX_ITEMS + " items")
                .exception();
    }

    String text() {
        return JsonInput.decode(bytes, contentType);
    }

    /** The API's own fields. */
    ObjectNode settings() {
        ObjectNode settings = Json.object();
        root.properties().stream()
                .filter(field -> !Section.isList(field.getKey()))
                .forEach(field -> settings.set(field.getKey(), field.getValue()));
        return settings;
    }

    boolean has(Section section) {
        return root.has(section.field());
    }

    int size(Section section) {
        return root.path(section.field()).size();
    }

    /** Runs the work on one item, which has a name. A problem that it throws gets the item's line and path. */
    <T> T withItem(Section section, int index, Function<ObjectNode, T> work) {
        return locating(section.field() + "[" + index + "]", () -> {
            JsonNode kept = root.path(section.field()).path(index);
            if (!((kept instanceof POJONode compact ? Json.read((String) compact.getPojo()) : kept)
                    instanceof ObjectNode item)) {
                throw Problem.badInput("must be an object with a name").exception();
            }
            Checks.require(
                    item.path("name").isTextual()
                            && !Text.trim(item.get("name").asText()).isEmpty(),
                    "name",
                    "is required");
            return work.apply(item);
        });
    }

    /** Runs work on the place with this path, which is empty for the API's own fields. */
    void at(String path, Runnable work) {
        locating(path, () -> {
            work.run();
            return true;
        });
    }

    private <T> T locating(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (ProblemException e) {
            Problem problem = e.problem();
            String field = problem.field();
            if (problem.statusCode() >= 500 || (place.isEmpty() && field == null)) {
                throw e;
            }
            String path = field == null ? place : place.isEmpty() ? field : place + "." + field;
            String message = problem.errorMessage();
            String cause = message.startsWith(field + ": ") ? message.substring((field + ": ").length()) : message;
            // Reading it again costs less than keeping a line for every value.
            String located = "Line " + parse(null, path).soughtLine() + ": " + path + ": " + cause;
            throw new Problem(problem.statusCode(), problem.errorCode(), located, path, problem.headers()).exception();
        }
    }

    private TreeBuilder parse(@Nullable Variables variables, @Nullable String soughtPath) {
        var tree = new TreeBuilder(maxBytes(), variables, soughtPath);
        Syntax.read(text(), tree);
        return tree;
    }

    static long maxBytes() {
        return Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
    }
}
