package io.latchkey.oauth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.door.UrlRules;
import io.latchkey.problem.Problem;
import io.latchkey.wire.QueryString;
import io.latchkey.wire.Scopes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The form posted to {@code @token}.
 *
 * @param fields without the empty ones, which count as absent (RFC 6749 section 3.2)
 * @param resources the values of the one field that may be repeated (RFC 8707 section 2)
 */
record TokenForm(Map<String, String> fields, List<String> resources) {
    private static final String RESOURCE = "resource";
    private static final Pattern ORIGIN = Pattern.compile("(?i)(https?://[^/?#]*)([^?#]*)(\\?[^#]*)?");

    static TokenForm read(byte[] body) {
        QueryString form = QueryString.of(new String(body, ISO_8859_1));
        Map<String, String> fields =
                QueryString.form(form.without(RESOURCE).toString().getBytes(ISO_8859_1));
        fields.values().removeIf(String::isEmpty);
        return new TokenForm(
                fields,
                form.named(RESOURCE).stream()
                        .map(QueryString.Pair::value)
                        .filter(url -> !url.isEmpty())
                        .toList());
    }

    String required(String name) {
        String value = fields.get(name);
        if (value == null) {
            throw Problem.badInput(name, "is required, in a body of type application/x-www-form-urlencoded")
                    .exception();
        }
        return value;
    }

    /** The names of the roles asked for; null for all. */
    @Nullable
    List<String> scope() {
        String scope = fields.getOrDefault("scope", "");
        return scope.isBlank() ? null : Scopes.read(scope);
    }

    /** Refuses a {@code resource} that is neither one of these URLs of the API, nor below one. */
    void requireResourcesWithin(List<String> apiUrls) {
        for (String resource : resources) {
            String wanted = canonical(resource);
            if (apiUrls.stream()
                    .map(TokenForm::canonical)
                    .noneMatch(url -> !url.isEmpty() && UrlRules.below(url, wanted) != null)) {
                throw Problem.badTokenRequest(
                                Problem.INVALID_TARGET,
                                "resource: this endpoint gives tokens only for " + apiUrls.get(0))
                        .exception();
            }
        }
    }

    @Override
    public String toString() {
        return "TokenForm" + fields.keySet();
    }

    /** Empty for what is no absolute URL, has a fragment, or could lead elsewhere by a dot segment. */
    private static String canonical(String url) {
        Matcher parts = ORIGIN.matcher(url);
        if (!parts.matches() || UrlRules.hasDotSegment(parts.group(2))) {
            return "";
        }
        return parts.group(1).toLowerCase(Locale.ROOT).replaceFirst("^(http:.*):80$|^(https:.*):443$", "$1$2")
                + parts.group(2);
    }
}
