package io.latchkey.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The one writer of CSV (RFC 4180). Text stays text in a spreadsheet, where it could otherwise run as a formula. */
public final class Csv {
    /** Where a list separator is the semicolon or tab, a spreadsheet starts a new cell even inside our quotes. */
    private static final Pattern FORMULA_IN_NEXT_CELL = Pattern.compile("([;\\t\\r\\n])(?=[\\s\"]{0,256}[=+@-])");

    private final StringBuilder text = new StringBuilder();

    public Csv(String... headings) {
        text.append(String.join(",", headings)).append("\r\n");
    }

    /** Whether an Accept header asks for CSV. */
    public static boolean isWanted(@Nullable String accept) {
        return accept != null && accept.toLowerCase(Locale.ROOT).contains("text/csv");
    }

    /** A cell is a number, an instant, text or null. */
    public void row(@Nullable Object... cells) {
        text.append(Arrays.stream(cells).map(Csv::cell).collect(Collectors.joining(",", "", "\r\n")));
    }

    /** Excel needs a byte-order mark to read UTF-8, and some programs trip over one, so ASCII goes without. */
    public byte[] bytes() {
        String all = text.toString();
        return (Text.isAscii(all) ? all : "\uFEFF" + all).getBytes(UTF_8);
    }

    public Response.ResponseBuilder reply() {
        return Response.ok(bytes(), "text/csv;charset=UTF-8").header("Cache-Control", "no-store");
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof String name && !name.isEmpty()) {
            // A spreadsheet takes a cell that starts with an apostrophe for text: neither =1+1 nor 007 is worked out.
            String safe = (Character.isLetter(name.codePointAt(0)) ? "" : "'")
                    + FORMULA_IN_NEXT_CELL.matcher(name).replaceAll("$1'");
            return '"' + safe.replace("\"", "\"\"") + '"';
        }
        return value instanceof Instant time ? Timestamps.format(time) : Objects.toString(value, "");
    }
}
