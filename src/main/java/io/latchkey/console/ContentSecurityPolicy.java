package io.latchkey.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console may load and call only its own origin, and only Lit may turn a string into markup. */
public final class ContentSecurityPolicy {
    private static final Pattern IMPORT_MAP = Pattern.compile("<script type=\"importmap\">([^<]*)</script>");

    private ContentSecurityPolicy() {}

    /** An import map has to be inline, so the policy allows that one script by its hash. */
    public static String of(Asset page) {
        Matcher importMap = IMPORT_MAP.matcher(page.content().toString(UTF_8));
        if (!importMap.find()) {
            throw new IllegalStateException("The console's page has no import map");
        }
        // A browser hashes the script after normalising line ends, which a checkout on Windows may have changed.
        String hash = Asset.sha256(importMap.group(1).replace("\r\n", "\n").getBytes(UTF_8));
        return String.join(
                "; ",
                "default-src 'none'",
                "script-src 'self' 'sha256-" + hash + "'",
                "style-src 'self'",
                "img-src 'self'",
                "connect-src 'self'",
                "base-uri 'none'",
                "form-action 'none'",
                "frame-ancestors 'none'",
                "require-trusted-types-for 'script'",
                "trusted-types lit-html");
    }
}
