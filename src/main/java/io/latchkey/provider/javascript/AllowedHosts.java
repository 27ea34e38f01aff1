package io.latchkey.provider.javascript;

import io.latchkey.spi.InvalidSettingException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hosts that a script may call. Names are compared as written, and never resolved. */
final class AllowedHosts {
    private static final Pattern WORD = Pattern.compile("[^,\\s]+");
    private static final Pattern ENTRY =
            Pattern.compile("((?:\\*\\.)?[a-z0-9][a-z0-9.-]*|\\[[0-9a-f:.]+])(?::([1-9][0-9]{0,4}))?");
    private static final int ANY_PORT = 0;

    private final List<Entry> entries;

    private AllowedHosts(List<Entry> entries) {
        this.entries = List.copyOf(entries);
    }

    static AllowedHosts parse(String setting) throws InvalidSettingException {
        List<Entry> entries = new ArrayList<>();
        Matcher words = WORD.matcher(setting.toLowerCase(Locale.ROOT));
        while (words.find()) {
            Matcher entry = ENTRY.matcher(words.group());
            int port = entry.matches() && entry.group(2) != null ? Integer.parseInt(entry.group(2)) : ANY_PORT;
            if (!entry.matches() || port > 65_535) {
                throw new InvalidSettingException(
                        ScriptSettings.ALLOWED_HOSTS,
                        "entry " + (entries.size() + 1)
                                + " must be host, host:port or *.domain, without a scheme or path");
            }
            entries.add(new Entry(entry.group(1), port));
        }
        return new AllowedHosts(entries);
    }

    boolean allows(URI uri) {
        String host = uri.getHost().toLowerCase(Locale.ROOT);
        return entries.stream().anyMatch(entry -> entry.matches(host, Urls.port(uri)));
    }

    private record Entry(String host, int port) {
        boolean matches(String otherHost, int otherPort) {
            boolean named = host.startsWith("*.") ? otherHost.endsWith(host.substring(1)) : otherHost.equals(host);
            return named && (port == ANY_PORT || port == otherPort);
        }
    }
}
