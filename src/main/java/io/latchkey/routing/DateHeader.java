package io.latchkey.routing;

import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The {@code Date} of every reply (RFC 9110 section 6.6.1), formatted once a second. */
final class DateHeader {
    private record Stamp(long second, CharSequence text) {}

    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private final Clock clock;
    private volatile Stamp latest = new Stamp(-1, "");

    DateHeader(Clock clock) {
        this.clock = clock;
    }

    void addTo(HttpServerResponse response) {
        long second = clock.millis() / 1000;
        Stamp stamp = latest;
        if (stamp.second() != second) {
            stamp = new Stamp(second, HttpHeaders.createOptimized(FORMAT.format(Instant.ofEpochSecond(second))));
            latest = stamp;
        }
        response.headers().set(HttpHeaders.DATE, stamp.text());
    }
}
