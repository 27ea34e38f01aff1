package io.latchkey.provider.javascript;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.LoginForm;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a script says of itself: the answers of {@code getConfigInfo} and {@code getLoginInfo}, either may be missing. */
record ScriptForms(JsonNode configInfo, JsonNode loginInfo) {
    private static final Pattern NUMBER = Pattern.compile("([+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?)?");
    private static final int DEFAULT_LENGTH = 256;

    void check(Map<String, String> values) throws InvalidSettingException {
        checkShape("getConfigInfo", configInfo);
        checkShape("getLoginInfo", loginInfo);
        for (LoginForm.Field field : fields(configInfo)) {
            String value = values.getOrDefault(field.name(), "").strip();
            if (field.type().equals("number") && !NUMBER.matcher(value).matches()) {
                throw new InvalidSettingException(field.name(), "must be a number");
            }
        }
    }

    List<String> passwordSettings() {
        return fields(configInfo).stream()
                .filter(field -> field.type().equals("password"))
                .map(LoginForm.Field::name)
                .toList();
    }

    LoginForm loginForm() {
        if (!loginInfo.has("fields")) {
            return LoginForm.NAME_AND_PASSWORD;
        }
        List<LoginForm.Link> links = loginInfo
                .path("links")
                .valueStream()
                .map(link -> new LoginForm.Link(
                        link.path("display").asText(""), link.path("href").asText("")))
                .toList();
        return new LoginForm(fields(loginInfo), links);
    }

    private static void checkShape(String function, JsonNode info) throws InvalidSettingException {
        JsonNode fields = info.path("fields");
        boolean named = fields.isArray()
                && fields.valueStream().allMatch(field -> field.path("name").isTextual());
        if (!info.isMissingNode() && !(info.isObject() && (fields.isMissingNode() || named))) {
            throw new InvalidSettingException(
                    ScriptSettings.SCRIPT, function + " must return {fields: [...]}, each field with a name");
        }
    }

    private static List<LoginForm.Field> fields(JsonNode info) {
        return info.path("fields").valueStream().map(ScriptForms::field).toList();
    }

    private static LoginForm.Field field(JsonNode field) {
        String name = field.path("name").asText();
        return new LoginForm.Field(
                name,
                field.path("display").asText(name),
                field.path("description").asText(""),
                field.path("type").asText("text"),
                field.path("length").asInt(DEFAULT_LENGTH));
    }
}
