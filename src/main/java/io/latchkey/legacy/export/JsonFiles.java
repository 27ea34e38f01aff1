package io.latchkey.legacy.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.wire.Text;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Streams the JSON files of one export. Errors give a position and never quote a file, which holds tokens. */
final class JsonFiles {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final JsonFactory PARSERS = JsonFactory.builder()
            // The vendor writes line breaks and tabs into strings as they are.
            .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(64)
                    .maxNameLength(2048)
                    .maxStringLength(4 * 1024 * 1024)
                    .build())
            .build();

    private final Encodings encodings;
    private final Limits limits;

    JsonFiles(Encodings encodings, Limits limits) {
        this.encodings = encodings;
        this.limits = limits;
    }

    /** Consumes one value, on whose first token the parser stands. */
    @FunctionalInterface
    interface Reading<T> {
        T from(JsonParser parser) throws IOException;
    }

    <T> T read(String source, Content content, Reading<T> reading) throws IOException {
        try (JsonParser parser = PARSERS.createParser(encodings.open(source, content))) {
            if (parser.nextToken() == null) {
                throw Fields.refuse(source, "is empty");
            }
            T result = reading.from(parser);
            if (parser.nextToken() != null) {
                throw Fields.refuse(source, "goes on after the end of its JSON" + at(parser.currentTokenLocation()));
            }
            return result;
        } catch (CharacterCodingException e) {
            throw Fields.refuse(source, "is not text in a known encoding; save it as UTF-8");
        } catch (StreamConstraintsException e) {
            throw Fields.refuse(source, "is nested too deeply, or has an overlong name or value");
        } catch (JsonProcessingException e) {
            boolean cutShort = String.valueOf(e.getOriginalMessage()).startsWith("Unexpected end-of-input");
            throw Fields.refuse(source, (cutShort ? "is cut short" : "is not valid JSON") + at(e.getLocation()));
        }
    }

    /** Reads the current value into memory, less the fields in {@code unneeded} at any depth. */
    Fields item(String source, JsonParser parser, Set<String> unneeded) throws IOException {
        limits.startItem();
        return new Fields(source, value(source, parser, unneeded));
    }

    private JsonNode value(String source, JsonParser parser, Set<String> unneeded) throws IOException {
        limits.countValue(source, parser.getTextLength());
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(source, parser, unneeded);
            case START_ARRAY -> array(source, parser, unneeded);
            case VALUE_STRING -> NODES.textNode(parser.getText());
            case VALUE_NUMBER_INT -> NODES.numberNode(parser.getBigIntegerValue());
            case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private ArrayNode array(String source, JsonParser parser, Set<String> unneeded) throws IOException {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            array.add(value(source, parser, unneeded));
        }
        return array;
    }

    private ObjectNode object(String source, JsonParser parser, Set<String> unneeded) throws IOException {
        ObjectNode object = NODES.objectNode();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            parser.nextToken();
            if (unneeded.contains(name)) {
                parser.skipChildren();
                continue;
            }
            limits.countName(name.length());
            if (object.replace(name, value(source, parser, unneeded)) != null) {
                throw Fields.refuse(
                        source, "repeats the field " + Text.printable(name, 80) + at(parser.currentLocation()));
            }
        }
        return object;
    }

    private static String at(@Nullable JsonLocation place) {
        return place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
    }
}
