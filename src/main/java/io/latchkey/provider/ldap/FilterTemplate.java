package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPException;
import io.latchkey.spi.InvalidSettingException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A search filter with {@code {placeholders}}, whose values are escaped so that they cannot alter it (RFC 4515). */
final class FilterTemplate {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w*)}");
    private static final Pattern BEFORE_OPERATOR = Pattern.compile("(^|\\()[^()=]*\\{");

    private final String template;

    private FilterTemplate(String template) {
        this.template = template;
    }

    static FilterTemplate parse(String setting, String text, List<String> placeholders) throws InvalidSettingException {
        List<String> used =
                PLACEHOLDER.matcher(text).results().map(match -> match.group(1)).toList();
        // A filter without a placeholder would find the same entries for every user.
        if (used.isEmpty() || !placeholders.containsAll(used)) {
            String names = placeholders.stream().map(name -> "{" + name + "}").collect(Collectors.joining(" or "));
            throw new InvalidSettingException(setting, "must use " + names + ", and no other placeholder");
        }
        if (BEFORE_OPERATOR.matcher(text).find()) {
            throw new InvalidSettingException(setting, "may have a placeholder only in a value, after the =");
        }
        FilterTemplate filter = new FilterTemplate(text);
        try {
            filter.fill(placeholders.stream().collect(Collectors.toMap(name -> name, name -> name)));
        } catch (LDAPException e) {
            throw new InvalidSettingException(setting, "is not an LDAP filter: " + e.getMessage());
        }
        return filter;
    }

    Filter fill(Map<String, String> values) throws LDAPException {
        return Filter.create(PLACEHOLDER
                .matcher(template)
                .replaceAll(match ->
                        Matcher.quoteReplacement(Filter.encodeValue(values.getOrDefault(match.group(1), "")))));
    }
}
