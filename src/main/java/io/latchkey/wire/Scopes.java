package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** An OAuth scope (RFC 6749 section 3.3) as a list of role names: each percent-encoded, with spaces between them. */
public final class Scopes {
    private Scopes() {}

    public static String write(List<String> roleNames) {
        return roleNames.stream().map(PercentCoding::encode).collect(Collectors.joining(" "));
    }

    /** A name that needs no escapes to be understood, such as {@code orders:read} or {@code 100%}, may go without. */
    public static List<String> read(String scope) {
        return Arrays.stream(scope.split(" ", -1))
                .filter(part -> !part.isEmpty())
                .map(part -> {
                    byte[] name = PercentCoding.decode(new String(part.getBytes(UTF_8), ISO_8859_1));
                    return name == null ? part : Text.decode(name);
                })
                .toList();
    }
}
