package io.latchkey.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.problem.Problem;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Timestamps go out as UTC with milliseconds, and come in with any offset or with none, which is UTC. */
public final class Timestamps {
    public static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final DateTimeFormatter OUT = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter IN = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendPattern("[XXX][XX][X]")
            .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private Timestamps() {}

    public static String format(Instant instant) {
        return OUT.format(instant);
    }

    public static @Nullable String formatOrNull(@Nullable Instant instant) {
        return instant == null ? null : format(instant);
    }

    /** Reads a JSON value, which must be text. */
    public static Instant parse(String field, JsonNode value) {
        return parse(field, value.isNumber() ? Long.toString(value.longValue()) : value.asText());
    }

    /** Reads ISO 8601, also with a space for the T. A date alone is its first moment. */
    public static Instant parse(String field, String text) {
        String iso = Text.trim(text).replaceFirst("(?<=^.{10}) ", "T");
        try {
            Instant instant = OffsetDateTime.parse(iso.length() == 10 ? iso + "T00:00" : iso, IN)
                    .toInstant()
                    .truncatedTo(ChronoUnit.MILLIS);
            if (instant.isBefore(EARLIEST) || instant.isAfter(LATEST)) {
                throw Problem.badInput(field, "must be in the years 1 to 9999").exception();
            }
            return instant;
        } catch (DateTimeException e) {
            throw Problem.badInput(field, "must be a timestamp such as 2030-12-31T23:59:59Z" + hint(iso))
                    .exception();
        }
    }

    /** A number is not taken, because it could as well be a lifetime, a spreadsheet's day or 2030123123. */
    private static String hint(String text) {
        if (!text.matches("-?[0-9]+")) {
            return "";
        }
        if (!text.matches("[0-9]{10}|[0-9]{13}")) {
            return ", not a number";
        }
        boolean seconds = text.length() == 10;
        Instant meant = Instant.ofEpochMilli(Long.parseLong(text) * (seconds ? 1000 : 1));
        return ", not a number; if it counts " + (seconds ? "seconds" : "milliseconds") + " since 1970, send \"" + meant
                + "\"";
    }
}
