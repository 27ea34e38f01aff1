package io.latchkey.definition;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ContainerNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds a definition's tree from the events of either format, within its limits. Each item of a list is kept as compact
 * JSON text, which takes a quarter of the memory.
 */
final class TreeBuilder {
    static final int MAX_ITEMS = 200_000;
    private static final int MAX_DEPTH = 32;
    private static final String MERGE_KEY = "<<";

    /** A YAML scalar without quotes. It stays text, such as {@code no} or {@code 1.10}, unless its field is a boolean. */
    static final class Unquoted extends TextNode {
        private static final long serialVersionUID = 1L;

        Unquoted(String text) {
            super(text);
        }
    }

    private record Anchored(JsonNode node, long size, int depth) {}

    /** An object or array that has not ended yet. */
    private static final class Open {
        final ContainerNode<?> node;
        final @Nullable String anchor;
        final long sizeAtStart;
        final List<JsonNode> merged = new ArrayList<>();

        @Nullable
        String key;

        int depth = 1;

        Open(ContainerNode<?> node, @Nullable String anchor, long sizeAtStart) {
            this.node = node;
            this.anchor = anchor;
            this.sizeAtStart = sizeAtStart;
        }
    }

    private final List<Open> open = new ArrayList<>();
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final long maxSize;
    private final @Nullable Variables variables;
    private final @Nullable String soughtPath;
    private @Nullable JsonNode root;
    private long size;
    private int items;
    private int line = 1;
    private int soughtLine = 1;

    /** With a {@code soughtPath}, such as {@code tokens[3].roles[0]}, it also finds the {@link #soughtLine}. */
    TreeBuilder(long maxSize, @Nullable Variables variables, @Nullable String soughtPath) {
        this.maxSize = maxSize;
        this.variables = variables;
        this.soughtPath = soughtPath;
    }

    /** Call it before each event. */
    void atLine(int number) {
        line = number;
    }

    boolean expectsKey() {
        return !open.isEmpty() && innermost().node.isObject() && innermost().key == null;
    }

    boolean isComplete() {
        return open.isEmpty() && root != null;
    }

    void key(String name) {
        Open object = innermost();
        object.key = name;
        grow(name.length());
        if (object.node.has(name)) {
            throw fault("is given twice");
        }
        noteLine();
    }

    void start(ContainerNode<?> empty, @Nullable String anchor) {
        begin();
        if (open.size() == MAX_DEPTH) {
            throw tooDeep();
        }
        open.add(new Open(empty, anchor, size));
        grow(1);
    }

    void end() {
        Open ended = open.remove(open.size() - 1);
        // The object's own keys win over merged ones, and an earlier merge over a later.
        ended.merged.forEach(other -> other.forEachEntry(((ObjectNode) ended.node)::putIfAbsent));
        add(new Anchored(ended.node, size - ended.sizeAtStart, ended.depth), ended.anchor);
    }

    void scalar(JsonNode given, @Nullable String anchor) {
        begin();
        JsonNode value = given;
        if (variables != null && given.isTextual() && given.textValue().contains("${")) {
            String text = variables.expand(
                    given.textValue(), !open.isEmpty() && "script".equals(innermost().key), this::fault);
            value = given instanceof Unquoted ? new Unquoted(text) : new TextNode(text);
        }
        int length = given.isNull() ? 1 : 1 + value.asText().length();
        grow(length);
        add(new Anchored(value, length, 0), anchor);
    }

    void alias(String anchor) {
        begin();
        Anchored known = anchors.get(anchor);
        if (known == null) {
            throw fault("starts with *, but no anchor above it has that name; put text that starts with * in quotes");
        }
        if (open.size() + known.depth > MAX_DEPTH) {
            throw tooDeep();
        }
        grow(known.size);
        add(known, null);
    }

    ObjectNode result() {
        if (!(root instanceof ObjectNode object)) {
            throw fault(
                    root == null || root.isNull()
                            ? "The definition is empty. With curl, send it by -T or --data-binary, since -d drops its line breaks"
                            : "A definition must be an object with fields such as upstream and roles");
        }
        object.properties()
                .removeIf(field ->
                        field.getKey().startsWith("x-") || field.getKey().equals("$schema"));
        return (ObjectNode) typed(object, DefinitionSchema.get());
    }

    /** The line of the sought path or, if the document lacks it, of the nearest thing around it. */
    int soughtLine() {
        return soughtLine;
    }

    /** A 400 for the place that is being read. */
    ProblemException fault(String cause) {
        String path = Text.printable(path(), 200);
        Problem problem = Problem.badInput("Line " + line + ": " + (path.isEmpty() ? "" : path + ": ") + cause);
        return (path.isEmpty() ? problem : problem.at(path)).exception();
    }

    private void begin() {
        if (expectsKey()) {
            throw fault("a key must be plain text. Put a value with braces, such as \"${NAME}\", in quotes");
        }
        if (isComplete()) {
            throw fault("A second document starts here; a definition has one");
        }
        if (!open.isEmpty() && innermost().node.isArray()) {
            noteLine();
        }
    }

    private void add(Anchored value, @Nullable String anchor) {
        if (anchor != null) {
            anchors.put(anchor, value);
        }
        if (open.isEmpty()) {
            root = value.node;
            return;
        }
        Open parent = innermost();
        parent.depth = Math.max(parent.depth, value.depth + 1);
        if (parent.node instanceof ArrayNode array) {
            String list = open.size() == 2 ? requireNonNullElse(open.get(0).key, "") : "";
            array.add(Section.isList(list) ? compact(value.node, list) : value.node);
        } else if (MERGE_KEY.equals(parent.key) && value.node.isContainerNode()) {
            (value.node.isArray() ? value.node : List.of(value.node)).forEach(parent.merged::add);
        } else {
            ((ObjectNode) parent.node).set(parent.key, value.node);
        }
        parent.key = null;
    }

    private JsonNode compact(JsonNode item, String list) {
        if (++items > MAX_ITEMS) {
            throw Document.tooManyItems();
        }
        return new POJONode(
                typed(item, DefinitionSchema.get().path("properties").path(list).path("items"))
                        .toString());
    }

    /** A copy in which the booleans of the schema are booleans. */
    private static JsonNode typed(JsonNode node, JsonNode schema) {
        if (node.isObject()) {
            ObjectNode copy = Json.object();
            node.forEachEntry((name, value) ->
                    copy.set(name, typed(value, schema.path("properties").path(name))));
            return copy;
        }
        if (node.isArray()) {
            return Json.object()
                    .arrayNode()
                    .addAll(node.valueStream()
                            .map(element -> typed(element, schema.path("items")))
                            .toList());
        }
        if (node instanceof Unquoted
                && schema.path("type").asText().equals("boolean")
                && node.asText().matches("(?i)true|false|yes|no|on|off")) {
            return BooleanNode.valueOf(node.asText().matches("(?i)true|yes|on"));
        }
        return node;
    }

    private void grow(long amount) {
        size += amount;
        if (size > maxSize) {
            throw Problem.tooLarge("Line " + line + ": with its aliases written out, the definition is larger than "
                            + maxSize / 1024 / 1024 + " MB")
                    .exception();
        }
    }

    private ProblemException tooDeep() {
        return fault("is nested deeper than " + MAX_DEPTH + " levels");
    }

    private void noteLine() {
        if (soughtPath != null
                && ((soughtPath + ".").startsWith(path() + ".") || soughtPath.startsWith(path() + "["))) {
            soughtLine = line;
        }
    }

    private String path() {
        var path = new StringBuilder();
        for (Open level : open) {
            if (level.node.isArray()) {
                path.append('[').append(level.node.size()).append(']');
            } else if (level.key != null) {
                path.append(path.isEmpty() ? "" : ".").append(level.key);
            }
        }
        return path.toString();
    }

    private Open innermost() {
        return open.get(open.size() - 1);
    }
}
