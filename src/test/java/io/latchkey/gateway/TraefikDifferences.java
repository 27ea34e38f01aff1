package io.latchkey.gateway;

import io.latchkey.gateway.RequestTable.Row;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where Traefik cannot be set to do as the other doors do. */
final class TraefikDifferences {
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    private TraefikDifferences() {}

    /** Traefik passes on header names with dots or underscores, so Latchkey refuses the table's look-alikes. */
    static int status(Row row) {
        return row.headers().stream().anyMatch(header -> header.matches("[^:]*[_.].*")) ? 400 : row.status();
    }

    /** Traefik normalises a path's escapes as in RFC 3986, section 6.2.2. It leaves the query alone. */
    static String target(String sent) {
        int query = sent.contains("?") ? sent.indexOf('?') : sent.length();
        String path = ESCAPE.matcher(sent.substring(0, query)).replaceAll(escape -> {
            String decoded = Character.toString(Integer.parseInt(escape.group(1), 16));
            return Matcher.quoteReplacement(
                    decoded.matches("[\\w.~-]") ? decoded : escape.group().toUpperCase(Locale.ROOT));
        });
        return path + sent.substring(query);
    }
}
