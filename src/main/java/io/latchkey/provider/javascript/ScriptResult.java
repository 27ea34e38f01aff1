package io.latchkey.provider.javascript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.wire.Json;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.Scriptable;

/** Reads what a script's {@code authenticate} returned. */
final class ScriptResult {
    private static final List<String> FIELDS = List.of(
            "roleNames",
            "userIdentifier",
            "keyExpiration",
            "keyLifetimeSeconds",
            "userData",
            "userInfo",
            "lastLogin",
            "email",
            "passwordChanged");
    private static final double MAX_LIFETIME_SECONDS = 100 * 365.25 * 86_400;

    private ScriptResult() {}

    /**
     * Copies the known fields that are neither null nor undefined. One by one, because JSON would turn a NaN or an
     * invalid date into an absent field and drop an inherited {@code errorMessage}.
     */
    static JsonNode read(Context context, Scriptable scope, @Nullable Object returned) {
        ObjectNode result = Json.object();
        if (!(returned instanceof Scriptable object)) {
            return result;
        }
        Object error = Values.get(object, "errorMessage");
        if (error != null) {
            return result.put("errorMessage", Context.toString(error));
        }
        for (String field : FIELDS) {
            Object value = Values.get(object, field);
            if (value != null) {
                result.set(field, Values.toJson(context, scope, value));
            }
        }
        return result;
    }

    static Authenticated authenticated(JsonNode result, String username, boolean enablePasswordChange, Instant now)
            throws ScriptFault {
        List<String> roles = roleNames(result.path("roleNames"));
        Map<String, @Nullable Object> userInfo = object(result, "userInfo");
        JsonNode email = result.has("email")
                ? result.path("email")
                : result.path("userInfo").path("email");
        return Authenticated.of(userIdentifier(result.path("userIdentifier"), username), roles)
                .withExpiration(expiration(result, now))
                .withGlobals(globals(result))
                .withUserInfo(userInfo)
                .withLastLogin(result.has("lastLogin") ? object(result, "lastLogin") : null)
                .withEmail(email.textValue())
                .withPasswordChanged(
                        enablePasswordChange && result.path("passwordChanged").booleanValue());
    }

    // Required, so that a stray {} or a function that falls off its end signs nobody on.
    private static List<String> roleNames(JsonNode value) throws ScriptFault {
        if (!value.isArray()) {
            throw nonsense("an object with an errorMessage or a roleNames array");
        }
        List<String> names = new ArrayList<>();
        for (JsonNode name : value) {
            if (!name.isTextual()) {
                throw nonsense("roleNames that are strings");
            }
            names.add(name.textValue());
        }
        return names;
    }

    private static String userIdentifier(JsonNode value, String username) throws ScriptFault {
        // Nobody is named, as after a sign-on by an access code. A fixed word could be a real user's identifier.
        if (username.isEmpty() && (value.isMissingNode() || "".equals(value.textValue()))) {
            return "unnamed-" + UUID.randomUUID();
        }
        String identifier =
                value.isMissingNode() ? username : value.isTextual() || value.isNumber() ? value.asText() : "";
        if (identifier.isEmpty()) {
            throw nonsense("a userIdentifier that is a number or a string that is not empty");
        }
        return identifier;
    }

    private static @Nullable Instant expiration(JsonNode result, Instant now) throws ScriptFault {
        Instant byDate = result.has("keyExpiration") ? date(result.path("keyExpiration"), now) : null;
        Instant byLifetime = result.has("keyLifetimeSeconds") ? lifetime(result.path("keyLifetimeSeconds"), now) : null;
        return byDate == null || (byLifetime != null && byLifetime.isBefore(byDate)) ? byLifetime : byDate;
    }

    private static Instant date(JsonNode value, Instant now) throws ScriptFault {
        Instant date;
        try {
            date = value.isNumber()
                    ? Instant.ofEpochMilli(value.longValue())
                    : OffsetDateTime.parse(value.asText()).toInstant();
        } catch (DateTimeParseException e) {
            throw nonsense("a keyExpiration that is a valid Date");
        }
        if (!date.isAfter(now)) {
            throw nonsense("a keyExpiration in the future"
                    + (value.isNumber() ? "; a number counts milliseconds since 1970, not seconds" : ""));
        }
        return date;
    }

    // Text counts too: scripts pass a setting straight on, and settings are strings.
    private static Instant lifetime(JsonNode value, Instant now) throws ScriptFault {
        double seconds = value.isNumber() || value.isTextual() ? value.asDouble() : 0;
        if (!Double.isFinite(seconds) || seconds <= 0) {
            throw nonsense("a keyLifetimeSeconds above 0");
        }
        return now.plusMillis((long) Math.ceil(Math.min(seconds, MAX_LIFETIME_SECONDS) * 1000));
    }

    private static Map<String, String> globals(JsonNode result) throws ScriptFault {
        Map<String, String> globals = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> pair : members(result, "userData").properties()) {
            JsonNode value = pair.getValue();
            if (!value.isNull()) {
                globals.put(pair.getKey(), value.isValueNode() ? value.asText() : value.toString());
            }
        }
        return globals;
    }

    private static Map<String, @Nullable Object> object(JsonNode result, String field) throws ScriptFault {
        return Json.map(members(result, field));
    }

    // Real scripts start these as [] and return that when they have nothing to say.
    private static ObjectNode members(JsonNode result, String field) throws ScriptFault {
        JsonNode value = result.path(field);
        if (value instanceof ObjectNode object) {
            return object;
        }
        if (value.isMissingNode() || (value.isArray() && value.isEmpty())) {
            return Json.object();
        }
        throw nonsense("a " + field + " that is an object");
    }

    private static ScriptFault nonsense(String expected) {
        return new ScriptFault(0, "authenticate must return " + expected);
    }
}
