package io.latchkey.provider.javascript;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.ScriptRuntime;

/** Takes secrets out of what a script prints or throws, also when it has put them in JSON, a URL or a Basic header. */
final class Masker {
    private static final int MAX_LINE = 2000;
    // A shorter one would be found by chance in the words of a message.
    private static final int MIN_MASKED_IN_REPLY = 8;
    // What encodeURIComponent and encodeURI leave as it is, and PercentCoding does not.
    private static final Pattern COMPONENT_KEEPS = Pattern.compile("%(2[1789A])");
    private static final Pattern URI_KEEPS = Pattern.compile("%(2[1346789ABCF]|3[ABDF]|40)");
    // JSON.stringify writes these in lower case, Jackson in upper.
    private static final Pattern UNICODE_ESCAPE = Pattern.compile("(?<=\\\\)u00[01][A-F]");

    private final List<String> secrets;

    Masker(Collection<String> secrets) {
        this.secrets = secrets.stream().filter(secret -> !secret.isEmpty()).toList();
    }

    /** Only the script knows what its fields mean, so every posted value but the user name counts as secret. */
    static Masker of(AuthenticationRequest request, List<String> secretSettings) {
        List<String> secrets = new ArrayList<>(secretSettings);
        for (Secret password : Arrays.asList(request.password(), request.newPassword())) {
            if (password != null && !password.isEmpty()) {
                secrets.add(password.reveal());
                secrets.add(base64(request.username() + ":" + password.reveal()));
            }
        }
        collect(request.fields(), secrets);
        return new Masker(secrets);
    }

    /** One line for the log. */
    String line(String text) {
        return mask(text, 1);
    }

    /** A message for the caller who posted the secrets. */
    String reply(String text) {
        return mask(text, MIN_MASKED_IN_REPLY);
    }

    private String mask(String text, int minLength) {
        return Text.masked(
                text,
                secrets.stream().filter(secret -> secret.length() >= minLength).flatMap(Masker::spellings),
                MAX_LINE);
    }

    private static Stream<String> spellings(String secret) {
        String quoted = Json.tree(secret).toString();
        String json = quoted.substring(1, quoted.length() - 1);
        String encoded = PercentCoding.encode(secret);
        return Stream.of(
                secret,
                json,
                UNICODE_ESCAPE.matcher(json).replaceAll(escape -> escape.group().toLowerCase(Locale.ROOT)),
                base64(secret),
                URLEncoder.encode(secret, UTF_8),
                encoded,
                Urls.escape(secret),
                unescape(COMPONENT_KEEPS, encoded),
                unescape(URI_KEEPS, encoded));
    }

    private static String unescape(Pattern kept, String encoded) {
        return kept.matcher(encoded).replaceAll(escape -> "\\" + (char) Integer.parseInt(escape.group(1), 16));
    }

    private static String base64(String text) {
        return Base64.getEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
    }

    private static void collect(@Nullable Object json, List<String> secrets) {
        if (json instanceof Map<?, ?> members) {
            members.values().forEach(member -> collect(member, secrets));
        } else if (json instanceof List<?> items) {
            items.forEach(item -> collect(item, secrets));
        } else if (json instanceof Number number) {
            secrets.add(ScriptRuntime.toString(number.doubleValue()));
        } else if (json instanceof String text) {
            secrets.add(text);
        }
    }
}
