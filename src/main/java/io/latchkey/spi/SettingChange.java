package io.latchkey.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One setting whose value an administrator is changing. Both configurations have their defaults filled in.
 *
 * @param name of the setting
 * @param before all settings as they are stored
 * @param after all settings as they would be
 */
public record SettingChange(String name, ProviderConfiguration before, ProviderConfiguration after) {
    private static final Pattern URL = Pattern.compile("([a-z][a-z0-9+.:-]*)://([^/?#\\s]*)([/?#]\\S*)?");
    private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|[^A-Za-z]+");
    private static final Pattern ADDRESS_WORD = Pattern.compile(
            ".*(url|uri|host|hostname|server|endpoint|address|domain|proxy|tls|ssl|https?|cert|certificate)s?"
                    + "|(port|addr|ip|site|origin|tenant|region|scheme|protocol|ca|trust|verify|secure|insecure)s?");
    private static final Pattern HARMLESS_WORD = Pattern.compile(
            "(label|title|description|message|role|group|attribute|filter|mapping|claim|timeout|lifetime|ttl"
                    + "|millis|second|minute|hour|day|size|retries|password|secret|key|token)s?");

    /** Empty if the setting was absent. */
    public String oldValue() {
        return before.settings().getOrDefault(name, "");
    }

    /** Empty if the setting is being removed. */
    public String newValue() {
        return after.settings().getOrDefault(name, "");
    }

    /**
     * The cautious answer for a setting of unknown meaning. It is true, unless the setting is a URL that keeps its
     * hosts, or the last word of its name says that it is no address, as in {@code defaultRole} or {@code timeout}.
     */
    public boolean mayMoveSecrets() {
        List<String> words = words();
        boolean harmless = !words.isEmpty()
                && HARMLESS_WORD.matcher(words.get(words.size() - 1)).matches();
        return (looksLikeAddress() || !harmless) && !keepsUrlHosts();
    }

    /** Whether a value holds a URL, or the name has a word such as {@code host}, {@code port} or {@code tls}. */
    public boolean looksLikeAddress() {
        return oldValue().contains("://")
                || newValue().contains("://")
                || words().stream().anyMatch(ADDRESS_WORD.asMatchPredicate());
    }

    /**
     * Whether both values are URLs, separated by spaces or commas, and each new one has the scheme, host and port of an
     * old one. Paths and order may change, and so may {@code http} to {@code https} or {@code ldap} to {@code ldaps}.
     */
    public boolean keepsUrlHosts() {
        List<String> known = origins(oldValue());
        List<String> wanted = origins(newValue());
        return !wanted.isEmpty()
                && wanted.stream()
                        .allMatch(origin ->
                                known.contains(origin) || known.contains(origin.replaceFirst("^(http|ldap)s:", "$1:")));
    }

    /** Empty unless all of the text is URLs. */
    private static List<String> origins(String text) {
        List<String> origins = new ArrayList<>();
        for (String word : text.strip().toLowerCase(Locale.ROOT).split("\\s*,\\s*(?=[a-z]+://)|\\s+", -1)) {
            Matcher url = URL.matcher(word);
            if (!url.matches()) {
                return List.of();
            }
            // Outside HTTP and LDAP, a query can name another host or turn TLS off, as in a JDBC URL.
            String origin = url.group(1).matches("https?|ldaps?") ? url.group(1) + "://" + url.group(2) : word;
            origins.add(origin.replaceFirst(
                    "^(http://.*):80$|^(https://.*):443$|^(ldap://.*):389$|^(ldaps://.*):636$", "$1$2$3$4"));
        }
        return origins;
    }

    private List<String> words() {
        return WORD_BREAK
                .splitAsStream(name)
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
