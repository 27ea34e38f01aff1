package io.latchkey.legacy.apikeys;

import static io.latchkey.input.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.spi.Secret;
import io.latchkey.token.Token;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A row that a client wrote. A field that is absent stays as it is. */
final class KeyInput {
    private static final List<String> FIELDS = List.of(
            "ident",
            "name",
            "description",
            "apikey",
            "is_active",
            "is_created_by_auth_service",
            "account_url_name",
            "project_url_name",
            "project_ident",
            "roles",
            "data",
            "user_identifier",
            "expiration",
            "logging",
            "ts",
            "@metadata");

    private final JsonNode row;

    KeyInput(JsonNode row) {
        require(row.isObject(), "row", "must be an object");
        row.fieldNames()
                .forEachRemaining(name -> require(
                        FIELDS.contains(name),
                        Text.printable(name, 64),
                        "is not a known field; the fields are " + String.join(", ", FIELDS)));
        require(!row.hasNonNull("@metadata") || row.get("@metadata").isObject(), "@metadata", "must be an object");
        this.row = row;
    }

    String action(String byMethod) {
        String action = metadata("action");
        return action == null ? byMethod : action.toUpperCase(Locale.ROOT);
    }

    /** The fields by which a merge finds its row. */
    List<String> mergeKey() {
        JsonNode key = row.path("@metadata").path("key");
        return key.isTextual()
                ? List.of(key.textValue())
                : key.valueStream().map(JsonNode::asText).toList();
    }

    @Nullable
    String checksum() {
        return metadata("checksum");
    }

    /** From the row, or else from the end of the link that it was read with. */
    @Nullable
    Long ident() {
        String href = metadata("href");
        return row.hasNonNull("ident") || href == null
                ? number("ident")
                : digits("@metadata.href", href.substring(href.lastIndexOf('/') + 1));
    }

    /** Also as digits in quotes, which is how lacadmin passes on its command line. */
    @Nullable
    Long number(String field) {
        return row.hasNonNull(field) ? digits(field, row.get(field).asText()) : null;
    }

    @Nullable
    String text(String field) {
        require(!row.hasNonNull(field) || row.get(field).isTextual(), field, "must be a string");
        return row.path(field).textValue();
    }

    /** Null is not a request for a new value: it is all that a client can have read. */
    boolean asksForNewValue() {
        String value = text("apikey");
        return value != null && (Text.trim(value).isEmpty() || Text.trim(value).equals("?"));
    }

    @Nullable
    Secret chosenValue() {
        String value = text("apikey");
        return value == null || asksForNewValue() ? null : Secret.of(value);
    }

    Token toNewToken() {
        require(
                !row.path("is_created_by_auth_service").asBoolean(false),
                "is_created_by_auth_service",
                "only a sign-on can create such a token");
        Token token = applyTo(Token.DEFAULTS);
        token.requireName();
        return token;
    }

    Token applyTo(Token current) {
        Token token = current.with("apikey", chosenValue());
        if (row.has("name")) {
            token = token.with("name", label("name", current.name()));
        }
        if (row.has("description")) {
            token = token.with("description", text("description"));
        }
        if (row.has("user_identifier")) {
            token = token.with("userIdentifier", label("user_identifier", current.userIdentifier()));
        }
        if (row.has("expiration")) {
            JsonNode time = row.get("expiration");
            boolean none =
                    time.isNull() || (time.isTextual() && time.textValue().isBlank());
            token = token.with("expiration", none ? null : Timestamps.parse("expiration", time));
        }
        if (row.has("is_active")) {
            String word = row.get("is_active").asText();
            require(word.matches("true|false"), "is_active", "must be true or false");
            token = token.with("active", Boolean.parseBoolean(word));
        }
        if (row.has("data")) {
            token = token.with("globals", Globals.parse("data", row.get("data")));
        }
        // A role's name may hold a comma, so a list that comes back as it was sent is not split again.
        if (row.has("roles") && !KeyRow.roles(current).equals(row.get("roles").textValue())) {
            token = token.with("roles", roles(row.get("roles")));
        }
        return token;
    }

    /** What was stored with outer white space may be sent back as it is. */
    private @Nullable String label(String field, @Nullable String present) {
        String text = text(field);
        return text == null || text.equals(present) ? text : Text.trim(text);
    }

    private static List<String> roles(JsonNode value) {
        if (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)) {
            return value.valueStream().map(JsonNode::textValue).toList();
        }
        require(value.isTextual() || value.isNull(), "roles", "must be names with commas between them");
        return Arrays.stream(value.asText("").split(",", -1))
                .map(Text::trim)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private @Nullable String metadata(String field) {
        JsonNode value = row.path("@metadata").path(field);
        require(value.isTextual() || value.isMissingNode() || value.isNull(), "@metadata." + field, "must be a string");
        return value.textValue();
    }

    private static Long digits(String field, String text) {
        require(text.matches("[0-9]{1,18}"), field, "must give an ident, which is a whole number");
        return Long.valueOf(text);
    }
}
