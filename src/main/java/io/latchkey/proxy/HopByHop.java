package io.latchkey.proxy;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;

/** Headers that describe one connection and must not be passed to the next (RFC 9110 section 7.6.1). */
final class HopByHop {
    private static final List<String> ALWAYS = List.of(
            "connection",
            "keep-alive",
            "proxy-connection",
            "proxy-authenticate",
            "proxy-authorization",
            "te",
            "trailer",
            "transfer-encoding",
            "upgrade",
            "http2-settings");

    private static final HeaderNames STANDARD = new HeaderNames(ALWAYS);

    private HopByHop() {}

    /** The standard ones, and those that the message's own {@code Connection} header names. */
    static HeaderNames of(MultiMap message) {
        List<String> values = message.getAll(HttpHeaders.CONNECTION);
        if (values.isEmpty() || (values.size() == 1 && values.get(0).equalsIgnoreCase("keep-alive"))) {
            return STANDARD;
        }
        List<String> names = new ArrayList<>(ALWAYS);
        for (String value : values) {
            for (String name : value.split(",", -1)) {
                names.add(name.strip());
            }
        }
        return new HeaderNames(names);
    }
}
