package io.latchkey.definition;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.latchkey.wire.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Feeds YAML or JSON to a {@link TreeBuilder}. Errors give a line and never quote it, since it may hold a secret. */
final class Syntax {
    /** The YAML library takes quadratic time on one long word. */
    private static final int MAX_YAML_LINE = 256 * 1024;

    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final Pattern JSON_START = Pattern.compile("\\s*\\{\\s*[\"}]");
    private static final JsonFactory JSON = new JsonFactory();

    private Syntax() {}

    /** The content decides, because curl and editors label YAML in many ways. JSON's tabs would not pass as YAML. */
    static void read(String text, TreeBuilder tree) {
        if (JSON_START.matcher(text).lookingAt()) {
            readJson(text, tree);
        } else {
            readYaml(text, tree);
        }
    }

    private static void readJson(String text, TreeBuilder tree) {
        try (JsonParser json = JSON.createParser(text)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                tree.atLine(json.currentTokenLocation().getLineNr());
                switch (token) {
                    case START_OBJECT -> tree.start(Json.object(), null);
                    case START_ARRAY -> tree.start(Json.object().arrayNode(), null);
                    case END_OBJECT, END_ARRAY -> tree.end();
                    case FIELD_NAME -> tree.key(json.currentName());
                    case VALUE_NULL -> tree.scalar(NullNode.getInstance(), null);
                    case VALUE_STRING -> tree.scalar(new TextNode(json.getText()), null);
                    // A number is kept as it was written, so that 1.10 stays a version.
                    default -> tree.scalar(new TreeBuilder.Unquoted(json.getText()), null);
                }
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            if (at != null) {
                tree.atLine(at.getLineNr());
            }
            throw tree.fault("this is not valid JSON" + (at == null ? "" : ", at column " + at.getColumnNr()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void readYaml(String text, TreeBuilder tree) {
        requireShortLines(text, tree);
        var options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        try {
            var parser = new ParserImpl(new StreamReader(text), options);
            while (!parser.checkEvent(Event.ID.StreamEnd)) {
                Event event = parser.getEvent();
                tree.atLine(event.getStartMark().getLine() + 1);
                feed(event, tree);
            }
        } catch (MarkedYAMLException e) {
            Mark mark = requireNonNullElse(e.getProblemMark(), e.getContextMark());
            tree.atLine(mark.getLine() + 1);
            throw tree.fault("this is not valid YAML, at column " + (mark.getColumn() + 1) + ": " + cause(e));
        } catch (ReaderException e) {
            tree.atLine((int) text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())) + 1)
                    .lines()
                    .count());
            throw tree.fault("there is a control character, which YAML does not allow");
        } catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw tree.fault("what follows is not valid YAML");
        }
    }

    private static void feed(Event event, TreeBuilder tree) {
        if (event instanceof ScalarEvent scalar) {
            feedScalar(scalar, tree);
        } else if (event instanceof AliasEvent alias) {
            tree.alias(alias.getAnchor());
        } else if (event instanceof CollectionStartEvent start) {
            requireKnownTag(start.getTag(), tree);
            tree.start(
                    start instanceof MappingStartEvent
                            ? Json.object()
                            : Json.object().arrayNode(),
                    start.getAnchor());
        } else if (event instanceof CollectionEndEvent) {
            tree.end();
        }
    }

    private static void feedScalar(ScalarEvent scalar, TreeBuilder tree) {
        String text = scalar.getValue();
        requireKnownTag(scalar.getTag(), tree);
        if (scalar.isPlain() && text.isEmpty() && scalar.getAnchor() != null) {
            throw tree.fault("is an anchor without a value; put text that starts with & in quotes");
        }
        if (tree.expectsKey()) {
            tree.key(text);
        } else if (!scalar.isPlain() || scalar.getTag() != null) {
            tree.scalar(new TextNode(text), scalar.getAnchor());
        } else if (!text.isEmpty() || !tree.isComplete()) {
            // A --- at the end of the file starts an empty document, which does no harm.
            tree.scalar(
                    NULLS.contains(text) ? NullNode.getInstance() : new TreeBuilder.Unquoted(text), scalar.getAnchor());
        }
    }

    private static void requireKnownTag(@Nullable String tag, TreeBuilder tree) {
        if (tag != null && !tag.matches("tag:yaml\\.org,2002:(str|map|seq)")) {
            throw tree.fault("has a YAML tag, which is not read; put text that starts with ! in quotes");
        }
    }

    private static String cause(MarkedYAMLException e) {
        String problem = String.valueOf(e.getProblem());
        if (problem.contains("cannot start any token") && !problem.contains("TAB")) {
            return "text that starts with @, % or ` needs quotes, and a Markdown fence must go";
        }
        // What the library says it found is a piece of the file.
        return problem.contains("TAB")
                ? "there is a tab; use spaces"
                : problem.replaceFirst("(?s)(,? but (found|got)|(?<=character)|(?<=handle)).*", "");
    }

    private static void requireShortLines(String text, TreeBuilder tree) {
        int[] number = {0};
        text.lines().forEach(line -> {
            number[0]++;
            if (line.length() > MAX_YAML_LINE) {
                tree.atLine(number[0]);
                throw tree.fault("A line of YAML must be at most 256 KB long");
            }
        });
    }
}
