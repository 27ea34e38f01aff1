package io.latchkey.apiconfig;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.input.Checks;
import io.latchkey.wire.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the headers that an API's settings name. Each method returns its value, or throws a 400. */
final class ApiHeaders {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w-]{0,63}");
    private static final Pattern VALUE = Pattern.compile("[!-~]([ -~]{0,8190}[!-~])?");
    /** HTTP itself, or Latchkey, needs these for something else. */
    private static final Pattern TAKEN = Pattern.compile(
            "host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|http2-settings|content-length|expect|via|forwarded|destination|depth"
                    + "|proxy-.*|sec-websocket-.*|x-forwarded-.*|x-original-.*|x-rewrite-url|x-auth-(user|roles|token-id|globals)|x-(http-)?method-override|x-http-method");
    /** Clients send these by themselves. */
    private static final Pattern NOT_FOR_TOKENS =
            Pattern.compile("authorization|cookie|origin|referer|user-agent|accept.*|content-.*|x-real-ip");

    private ApiHeaders() {}

    static @Nullable String credentialHeader(@Nullable String name) {
        if (name != null) {
            Checks.require(
                    !NOT_FOR_TOKENS.matcher(folded("credentialHeader", name)).matches(),
                    "credentialHeader",
                    "must be a header of its own, such as X-API-Key; leave it empty for Authorization");
        }
        return name;
    }

    static Map<String, String> upstreamHeaders(Map<String, String> headers) {
        Set<String> seen = new HashSet<>();
        headers.forEach((name, value) -> {
            String field = "upstreamHeaders." + Text.printable(name, 64);
            Checks.require(seen.add(folded(field, name)), field, "is there twice, in two spellings");
            Checks.require(
                    VALUE.matcher(value).matches(),
                    field,
                    "must be 1 to 8,192 ASCII characters on one line, without spaces at either end");
        });
        return headers;
    }

    /** A stored secret goes to a new address only if the same patch sends it again. */
    static void requireSentAgain(JsonNode patch, @Nullable String upstream, Set<String> storedNames) {
        JsonNode wanted = patch.path("upstream");
        JsonNode sent = patch.path("upstreamHeaders");
        if (wanted.isTextual()
                && !wanted.asText().isEmpty()
                && !sent.isNull()
                && !origin(wanted.asText()).equalsIgnoreCase(origin(upstream))) {
            List<String> missing = storedNames.stream()
                    .filter(name -> !sent.has(name))
                    .sorted()
                    .toList();
            Checks.require(
                    missing.isEmpty(),
                    "upstreamHeaders",
                    "the upstream has a new address, so send " + String.join(", ", missing)
                            + " again, or null to remove");
        }
    }

    private static String origin(@Nullable String url) {
        return url == null ? "" : url.replaceFirst("(?s)^([^/]*//[^/]*).*", "$1");
    }

    /** The spelling under which back ends may take two names for one. */
    private static String folded(String field, String name) {
        Checks.require(
                NAME.matcher(name).matches(), field, "must be the name of a header: up to 64 letters, digits, - and _");
        String folded = name.toLowerCase(Locale.ROOT).replace('_', '-');
        Checks.require(
                !TAKEN.matcher(folded).matches(),
                field,
                "names a header that HTTP or Latchkey needs for something else");
        return folded;
    }
}
