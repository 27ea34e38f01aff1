package io.latchkey.legacy.export;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object of an export. A field of the wrong type is refused by file and name; a missing one is like null. */
record Fields(String source, JsonNode node) {
    private static final int SHA_512_BYTES = 64;
    private static final int MAX_SALT_BYTES = 256;

    static ProblemException refuse(String source, String cause) {
        return Problem.badInput(Text.printable(source, 400) + ": " + cause).exception();
    }

    ProblemException wrong(String field, String cause) {
        return refuse(source, Text.printable(field, 80) + ": " + cause);
    }

    Fields requireObject() {
        if (!node.isObject()) {
            throw refuse(source, "must be a JSON object");
        }
        // The vendor cuts long lists into pages. A missing page could hold the very exception that narrows a role.
        if (node.path("@metadata").has("next_batch")) {
            throw refuse(source, "the list is cut off here (next_batch); export again with a larger page size");
        }
        return this;
    }

    boolean has(String field) {
        return node.hasNonNull(field);
    }

    /** Null when absent or blank. */
    @Nullable
    String text(String field) {
        if (!has(field)) {
            return null;
        }
        JsonNode value = node.get(field);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw wrong(field, "must be text");
        }
        return value.asText().isBlank() ? null : value.asText();
    }

    String name(String field) {
        String text = text(field);
        if (text == null) {
            throw wrong(field, "is missing");
        }
        return Text.normalize(text);
    }

    /** Text for people to read, the same whichever line ends the file was saved with. */
    @Nullable
    String prose(String field) {
        String text = text(field);
        return text == null ? null : text.replaceAll("\r+\n?", "\n").replaceAll("[\\p{Cc}\\p{Cs}&&[^\n\t]]", " ");
    }

    boolean flag(String field) {
        if (!has(field)) {
            throw wrong(field, "is missing");
        }
        return flag(field, false);
    }

    boolean flag(String field, boolean absent) {
        if (!has(field)) {
            return absent;
        }
        String word = node.get(field).asText().strip();
        if (!word.matches("(?i)true|false")) {
            throw wrong(field, "must be true or false");
        }
        return Boolean.parseBoolean(word);
    }

    @Nullable
    Long number(String field) {
        if (!has(field) || (node.get(field).isTextual() && text(field) == null)) {
            return null;
        }
        String digits = node.get(field).asText().strip().replaceFirst("\\.0+$", "");
        if (!digits.matches("-?[0-9]{1,18}")) {
            throw wrong(field, "must be a whole number");
        }
        return Long.valueOf(digits);
    }

    @Nullable
    Instant time(String field) {
        String text = text(field);
        try {
            return text == null ? null : Timestamps.parse(field, text);
        } catch (ProblemException e) {
            throw refuse(source, e.problem().errorMessage());
        }
    }

    @Nullable
    Secret secret(String field) {
        String text = text(field);
        return text == null ? null : Secret.of(text);
    }

    Export.@Nullable PasswordDigest password(String hashField, String saltField) {
        // Without a salt, the field can hold a password in clear, which the vendor hashed as it imported.
        if (text(hashField) == null || text(saltField) == null) {
            return null;
        }
        byte[] digest = base64(hashField);
        if (digest.length != SHA_512_BYTES) {
            throw wrong(hashField, "is not a SHA-512 hash");
        }
        byte[] salt = base64(saltField);
        if (salt.length > MAX_SALT_BYTES) {
            throw wrong(saltField, "is longer than " + MAX_SALT_BYTES + " bytes");
        }
        Base64.Encoder encoder = Base64.getEncoder();
        return new Export.PasswordDigest(encoder.encodeToString(salt), Secret.of(encoder.encodeToString(digest)));
    }

    /** A list of names, or one string with commas between them. */
    List<String> names(String field) {
        List<String> names = new ArrayList<>();
        JsonNode value = node.path(field);
        if (value.isTextual()) {
            Arrays.stream(value.textValue().split(",", -1)).map(String::strip).forEach(names::add);
        } else if (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)) {
            value.forEach(name -> names.add(name.textValue()));
        } else if (has(field)) {
            throw wrong(field, "must be a list of names");
        }
        return names.stream()
                .filter(name -> !name.isBlank())
                .map(Text::normalize)
                .distinct()
                .toList();
    }

    /** An empty object when absent. */
    Fields object(String field) {
        var child = new Fields(source + ": " + field, node.path(field));
        return has(field) ? child.requireObject() : child;
    }

    /** The objects in a list, by position, or in an object, by name. */
    Map<String, Fields> members(String field) {
        Map<String, Fields> members = new LinkedHashMap<>();
        JsonNode value = node.path(field);
        if (value.isArray()) {
            for (int i = 0; i < value.size(); i++) {
                members.put(
                        Integer.toString(i),
                        new Fields(source + ": " + field + "[" + i + "]", value.get(i)).requireObject());
            }
        } else {
            Fields object = object(field);
            value.fieldNames().forEachRemaining(name -> members.put(name, object.object(name)));
        }
        return members;
    }

    private byte[] base64(String field) {
        try {
            return Base64.getDecoder().decode(name(field).replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw wrong(field, "is not Base64");
        }
    }
}
