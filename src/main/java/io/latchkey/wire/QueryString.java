package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.latchkey.problem.Problem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one reader and writer of {@code application/x-www-form-urlencoded} text: a URL's query or a form post. It keeps
 * each pair as it was sent, because most of a query is the back end's and must reach it unchanged.
 */
public final class QueryString {
    private static final String BROKEN_ESCAPE = "has a % that is not followed by two hex digits; send % as %25";
    private static final QueryString NONE = new QueryString(List.of());

    private final List<Pair> pairs;

    private QueryString(List<Pair> pairs) {
        this.pairs = pairs;
    }

    /** One {@code name=value}, as it was sent. */
    public record Pair(String raw) {
        /** The decoded name. One with a broken escape is returned as it was sent. */
        public String name() {
            int equals = raw.indexOf('=');
            String name = equals < 0 ? raw : raw.substring(0, equals);
            return requireNonNullElse(decode(name), name);
        }

        public String rawValue() {
            int equals = raw.indexOf('=');
            return equals < 0 ? "" : raw.substring(equals + 1);
        }

        /** The decoded value. A broken escape is a 400 that names the parameter. */
        public String value() {
            String value = decode(rawValue());
            if (value == null) {
                throw Problem.badInput(Text.printable(name(), 64), BROKEN_ESCAPE)
                        .exception();
            }
            return value;
        }
    }

    /** Never fails. The text has one character per byte, as the HTTP server presents a URL. */
    public static QueryString of(@Nullable String raw) {
        return raw == null
                ? NONE
                : new QueryString(
                        Arrays.stream(raw.split("&", -1)).map(Pair::new).toList());
    }

    /** Reads all fields of a form post. A repeated field or a broken escape is a 400. */
    public static Map<String, String> form(byte[] body) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (Pair pair : of(new String(body, ISO_8859_1)).pairs()) {
            // The message names no field: a password with & in it would turn up as one.
            if (decode(pair.raw()) == null) {
                throw Problem.badInput("The form " + BROKEN_ESCAPE).exception();
            }
            if (fields.put(pair.name(), pair.value()) != null) {
                throw Problem.badInput(Text.printable(pair.name(), 64), "is given twice")
                        .exception();
            }
        }
        return fields;
    }

    /** Decodes one name or value, in which + is a space. Returns null if an escape is incomplete. */
    public static @Nullable String decode(String raw) {
        byte[] bytes = PercentCoding.decode(raw.replace('+', ' '));
        return bytes == null ? null : Text.decode(bytes);
    }

    /** The pairs in order, without the empty one between two ampersands. */
    public List<Pair> pairs() {
        return pairs.stream().filter(pair -> !pair.raw().isEmpty()).toList();
    }

    public List<Pair> named(String name) {
        return pairs.isEmpty()
                ? pairs
                : pairs.stream().filter(pair -> pair.name().equals(name)).toList();
    }

    /** The values of these parameters. Any other, or one that is repeated, is a 400: ignoring it would hide a mistake. */
    public Map<String, String> only(String... known) {
        Map<String, String> values = new HashMap<>();
        for (Pair pair : pairs()) {
            String name = Text.printable(pair.name(), 64);
            if (!List.of(known).contains(name)) {
                throw Problem.badInput(name, "is not a parameter here; they are " + String.join(", ", known))
                        .exception();
            }
            if (values.put(name, pair.value()) != null) {
                throw Problem.badInput(name, "is given twice").exception();
            }
        }
        return values;
    }

    /** Every other parameter stays byte for byte, in its place. */
    public QueryString without(String name) {
        return new QueryString(
                pairs.stream().filter(pair -> !pair.name().equals(name)).toList());
    }

    /** Adds a parameter at the end, encoding both parts. */
    public QueryString with(String name, String value) {
        Pair added = new Pair(PercentCoding.encode(name) + "=" + PercentCoding.encode(value));
        return new QueryString(Stream.concat(pairs().stream(), Stream.of(added)).toList());
    }

    /** The text, without a leading question mark. */
    @Override
    public String toString() {
        return pairs.stream().map(Pair::raw).collect(Collectors.joining("&"));
    }
}
