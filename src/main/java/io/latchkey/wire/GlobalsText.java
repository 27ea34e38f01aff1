package io.latchkey.wire;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text spelling of globals: pairs with commas or line breaks between them, each side quoted or bare. */
final class GlobalsText {
    private static final String QUOTES = "\"'„‚\\p{Pi}\\p{Pf}";
    private static final Pattern STRAY_MARK = Pattern.compile("^[{" + QUOTES + "]|[" + QUOTES + "]$");
    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[^,={\\\\\\p{Cc}\\p{Zl}\\p{Zp}" + QUOTES + "]+");

    /** What people put between pairs instead of a comma. An {@code &} after a {@code ?} belongs to a URL. */
    private static final Pattern OTHER_SEPARATOR = Pattern.compile("[;|，；、\\s\\p{Z}]|^[^?&]*+&");

    private GlobalsText() {}

    static Map<String, String> read(String field, String text) {
        Map<String, String> globals = new LinkedHashMap<>();
        Scanner scanner = new Scanner(field, text);
        while (!scanner.atEnd()) {
            String name = name(scanner);
            scanner.expect('=');
            if (globals.put(name, value(scanner, name)) != null) {
                throw scanner.error("'" + name + "' is given twice");
            }
            boolean lineEnded = scanner.atLineEnd();
            if (!scanner.take(',') && !scanner.take(';') && !lineEnded) {
                throw scanner.error("expected ',' or a new line");
            }
        }
        return globals;
    }

    static String write(Map<String, String> globals) {
        return globals.entrySet().stream()
                .map(pair -> word(pair.getKey()) + "=" + word(pair.getValue()))
                .collect(joining(","));
    }

    private static String name(Scanner scanner) {
        if (scanner.atQuote()) {
            return scanner.literal();
        }
        String name = scanner.until("=," + Scanner.LINE_ENDS);
        if (STRAY_MARK.matcher(name).find()) {
            throw scanner.error("a name has a stray quote or brace; write pairs as \"region\"=\"EU\"");
        }
        return name;
    }

    private static String value(Scanner scanner, String name) {
        if (scanner.atLineEnd()) {
            return "";
        }
        if (scanner.atQuote()) {
            return scanner.literal();
        }
        String value = scanner.until("," + Scanner.LINE_ENDS);
        if (looksLikeSeveralPairs(value)) {
            throw scanner.error("put a comma between pairs, or quotes around the value of '" + Text.printable(name, 64)
                    + "', which looks like several pairs");
        }
        return value;
    }

    /** True of {@code EU; tier=gold}, but not of {@code https://host/?a=1&b=2} or of Base64 such as {@code Basic YQ==}. */
    private static boolean looksLikeSeveralPairs(String value) {
        String unpadded = value.contains(";") ? value : value.replaceFirst("={1,2}$", "");
        Matcher separator = OTHER_SEPARATOR.matcher(unpadded);
        return separator.find() && unpadded.indexOf('=', separator.end()) >= 0;
    }

    private static String word(String text) {
        boolean bare =
                NEEDS_NO_QUOTES.matcher(text).matches() && Text.trim(text).equals(text);
        return bare ? text : Json.tree(text).toString();
    }
}
