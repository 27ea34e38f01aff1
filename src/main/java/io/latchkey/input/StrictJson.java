package io.latchkey.input;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.std.StdDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import java.io.IOException;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Binds a JSON value with Jackson, without its coercions: {@code "false"} is not a boolean here. Jackson's own messages
 * quote the input, which may be a password, so each is replaced by one that says what the field must be.
 */
final class StrictJson {
    private static final String WHOLE_NUMBER = "must be a whole number of at most " + Integer.MAX_VALUE;
    private static final Map<Class<?>, Scalar> SCALARS = Map.of(
            String.class, new Scalar("must be a string", JsonNode::isTextual, JsonNode::textValue),
            Secret.class, new Scalar("must be a string", JsonNode::isTextual, node -> Secret.of(node.textValue())),
            boolean.class, new Scalar("must be true or false", JsonNode::isBoolean, JsonNode::booleanValue),
            Boolean.class, new Scalar("must be true or false", JsonNode::isBoolean, JsonNode::booleanValue),
            Long.class,
                    new Scalar(
                            "must be a whole number of at most 18 digits",
                            node -> node.canConvertToExactIntegral() && node.canConvertToLong(),
                            JsonNode::longValue),
            int.class, new Scalar(WHOLE_NUMBER, StrictJson::isInt, JsonNode::intValue),
            Integer.class, new Scalar(WHOLE_NUMBER, StrictJson::isInt, JsonNode::intValue));
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .addModule(scalars())
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private record Scalar(String rule, Predicate<JsonNode> fits, Function<JsonNode, ?> value) {}

    /** Reads a map inside a record. Whole numbers and booleans become text; 1.10 would not stay as it was written. */
    private static final class TextPairs extends JsonDeserializer<Map<String, String>> {
        @Override
        public Map<String, String> deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            JsonNode given = context.readTree(parser);
            if (!given.isObject()
                    || !given.valueStream()
                            .allMatch(value -> value.isTextual() || value.isIntegralNumber() || value.isBoolean())) {
                return context.reportInputMismatch(Map.class, "");
            }
            Map<String, String> pairs = new TreeMap<>();
            given.forEachEntry((name, value) -> pairs.put(name, value.asText()));
            return pairs;
        }
    }

    private StrictJson() {}

    /** JSON's null is refused, also as an element of an array. */
    static Object read(String path, JsonNode value, Type declared) {
        if (declared == Instant.class) {
            return Timestamps.parse(path, value);
        }
        if (declared == ObjectNode.class) {
            Checks.require(value.isObject(), path, "must be an object");
            return value;
        }
        JavaType type = MAPPER.constructType(declared);
        if (value.isNull()) {
            throw Problem.badInput(path, rule(type, value)).exception();
        }
        if (type.isCollectionLikeType() && value.isArray()) {
            return IntStream.range(0, value.size())
                    .mapToObj(i -> read(path + "[" + i + "]", value.get(i), type.getContentType()))
                    .toList();
        }
        try {
            return MAPPER.treeToValue(value, type);
        } catch (JsonMappingException e) {
            throw explain(path, value, type, e);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    static ProblemException unknownField(String prefix, String name, Collection<?> known) {
        String names = known.stream().map(Object::toString).sorted().collect(Collectors.joining(", "));
        return Problem.badInput(prefix + Text.printable(name, 64), "is not a known field; the fields are " + names)
                .exception();
    }

    /** Follows Jackson's path down the value and its type, to the place of the fault. */
    private static ProblemException explain(String root, JsonNode whole, JavaType declared, JsonMappingException e) {
        var path = new StringBuilder(root);
        JsonNode value = whole;
        JavaType type = declared;
        for (JsonMappingException.Reference step : e.getPath()) {
            String name = step.getFieldName();
            if (name == null) {
                path.append('[').append(step.getIndex()).append(']');
                value = value.path(step.getIndex());
                type = type.getContentType();
                continue;
            }
            List<RecordField> fields = RecordField.of(type.getRawClass());
            Optional<RecordField> field =
                    fields.stream().filter(known -> known.name().equals(name)).findAny();
            if (field.isEmpty()) {
                return unknownField(
                        path + ".", name, fields.stream().map(RecordField::name).toList());
            }
            path.append('.').append(name);
            value = value.path(name);
            type = MAPPER.constructType(field.get().type());
        }
        return Problem.badInput(path.toString(), rule(type, value)).exception();
    }

    private static String rule(JavaType type, JsonNode value) {
        if (type.isEnumType() && value.isTextual()) {
            List<String> words = Json.tree(type.getRawClass().getEnumConstants())
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList();
            return "'" + Text.printable(value.textValue(), 64) + "' is not "
                    + String.join(", ", words.subList(0, words.size() - 1)) + " or " + words.get(words.size() - 1);
        }
        Scalar scalar = SCALARS.get(type.isEnumType() ? String.class : type.getRawClass());
        if (scalar != null) {
            boolean quotedFlag = value.isTextual() && scalar.fits().test(BooleanNode.TRUE);
            return scalar.rule() + (quotedFlag ? ", without quotes" : "");
        }
        if (type.isMapLikeType()) {
            return "must be an object whose values are text";
        }
        return type.isCollectionLikeType() ? "must be an array" : "must be an object";
    }

    /** Shell scripts and templates put numbers in quotes. */
    private static JsonNode unquoted(JsonNode node) {
        String text = node.isTextual() ? Text.trim(node.textValue()) : "";
        return text.matches("-?[0-9]{1,18}") ? LongNode.valueOf(Long.parseLong(text)) : node;
    }

    private static boolean isInt(JsonNode node) {
        return node.canConvertToExactIntegral() && node.canConvertToInt();
    }

    @SuppressWarnings("unchecked") // Each entry of SCALARS yields its own class.
    private static SimpleModule scalars() {
        var module = new SimpleModule().addDeserializer(Map.class, new TextPairs());
        SCALARS.forEach((type, scalar) ->
                module.addDeserializer((Class<Object>) type, new StdDeserializer<Object>(type) {
                    @Override
                    public Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                        JsonNode given = context.readTree(parser);
                        JsonNode node = scalar.fits().test(given) ? given : unquoted(given);
                        return scalar.fits().test(node)
                                ? scalar.value().apply(node)
                                : context.reportInputMismatch(type, "");
                    }
                }));
        return module;
    }
}
