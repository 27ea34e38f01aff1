package io.latchkey.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.problem.Problem;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenValues;
import io.latchkey.wire.Json;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.QueryString;
import io.latchkey.wire.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST @authentication}, read as leniently as real clients need. */
final class AuthenticationBody {
    private static final String USERNAME = "username";
    private static final String PASSWORD = "password";
    private static final String NEW_PASSWORD = "new_password";
    private static final String APIKEY = "apikey";
    private static final String DISABLE = "disable";
    private static final Set<String> OWN_FIELDS = Set.of(USERNAME, PASSWORD, NEW_PASSWORD, APIKEY, DISABLE);
    private static final List<String> FLAG = List.of("enablePasswordChange!", "enablePasswordChange");

    private final ObjectNode fields = Json.object();

    AuthenticationBody(byte[] body, @Nullable String contentType) {
        for (Map.Entry<String, JsonNode> field : read(body, contentType).properties()) {
            String lower = field.getKey().toLowerCase(Locale.ROOT);
            String name = OWN_FIELDS.contains(lower) ? lower : field.getKey();
            if (fields.replace(name, field.getValue()) != null) {
                throw Problem.badInput(name, "is given twice").exception();
            }
        }
        // Only the URL may ask for a password change.
        fields.remove(FLAG);
    }

    /** Whether the query asks for a password change. */
    static boolean asksPasswordChange(@Nullable String query) {
        boolean asked = false;
        for (String name : FLAG) {
            for (QueryString.Pair pair : QueryString.of(query).named(name)) {
                asked |= flag(name, pair.rawValue());
            }
        }
        return asked;
    }

    /** The token to revalidate or disable, or null for a sign-on. */
    @Nullable
    Secret apikey() {
        String value = text(APIKEY, Text.MAX_PASSWORD);
        boolean signOn = fields.hasNonNull(USERNAME) || fields.hasNonNull(PASSWORD);
        if (disable() && (value == null || signOn)) {
            throw Problem.badInput(DISABLE, "needs an apikey, and no username or password")
                    .exception();
        }
        // With a name or password, an apikey is just one more field for the provider.
        return value == null || signOn ? null : Secret.of(TokenValues.presented(value));
    }

    boolean hasNewPassword() {
        return fields.hasNonNull(NEW_PASSWORD);
    }

    boolean disable() {
        return fields.hasNonNull(DISABLE) && flag(DISABLE, fields.get(DISABLE).asText());
    }

    /** The built-in provider's fields are known, so a missing one is named instead of counted as a wrong guess. */
    AuthenticationRequest request(boolean changePassword, boolean builtIn, String address) {
        String username = text(USERNAME, Text.MAX_NAME);
        String password = text(PASSWORD, Text.MAX_PASSWORD);
        String newPassword = text(NEW_PASSWORD, Text.MAX_PASSWORD);
        if (fields.isEmpty() || (builtIn && (username == null || password == null))) {
            throw Problem.badInput(username == null ? USERNAME : PASSWORD, "is required, unless an apikey is sent")
                    .exception();
        }
        if (newPassword != null && !changePassword) {
            throw Problem.badInput(NEW_PASSWORD, "needs ?enablePasswordChange!=true in the URL")
                    .exception();
        }
        if (newPassword == null && changePassword && builtIn) {
            throw Problem.badInput(NEW_PASSWORD, "is required to change the password")
                    .exception();
        }
        return new AuthenticationRequest(
                username == null ? "" : Text.trim(username),
                Secret.of(password == null ? "" : password),
                newPassword == null ? null : Secret.of(newPassword),
                Json.map(fields.deepCopy().remove(List.of(USERNAME, PASSWORD, NEW_PASSWORD))),
                address);
    }

    // curl labels JSON as a form unless told otherwise, so the content decides.
    private static JsonNode read(byte[] body, @Nullable String contentType) {
        boolean labelledForm =
                contentType != null && contentType.toLowerCase(Locale.ROOT).contains("x-www-form-urlencoded");
        String decoded = JsonInput.decodeLeniently(body, contentType);
        if (labelledForm || contentType == null) {
            String text = decoded.strip();
            if (text.contains("=") && "{['\"".indexOf(text.charAt(0)) < 0) {
                return Json.tree(QueryString.form(text.getBytes(UTF_8)));
            }
        }
        return JsonInput.parseObject(decoded);
    }

    private @Nullable String text(String name, int limit) {
        JsonNode value = fields.get(name);
        if (value == null || value.isNull()) {
            return null;
        }
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw Problem.badInput(name, "must be text").exception();
        }
        String fault = Text.fault(value.asText(), limit);
        if (fault != null) {
            throw Problem.badInput(name, fault).exception();
        }
        return Text.normalize(value.asText());
    }

    private static boolean flag(String name, String value) {
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw Problem.badInput(name, "must be true or false").exception();
        }
        return value.equalsIgnoreCase("true");
    }
}
