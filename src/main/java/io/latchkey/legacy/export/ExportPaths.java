package io.latchkey.legacy.export;

import static java.util.stream.Collectors.joining;

import io.latchkey.wire.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of files in an export. They are only ever compared, and never reach the file system. */
final class ExportPaths {
    private static final int MAX_LENGTH = 1024;
    private static final Pattern ESCAPE = Pattern.compile("\\$(\\p{XDigit}{4})");
    private static final Set<String> LITTER = Set.of(
            "__macosx",
            ".ds_store",
            "thumbs.db",
            "desktop.ini",
            ".git",
            ".gitignore",
            ".gitattributes",
            ".svn",
            ".idea",
            "readme.md");

    private ExportPaths() {}

    /** Windows tools write backslashes, and Unix tools a leading dot. */
    static String clean(String path) {
        if (path.length() > MAX_LENGTH) {
            throw Fields.refuse(path, "the name is longer than " + MAX_LENGTH + " characters");
        }
        return Arrays.stream(Text.normalize(path).split("[/\\\\]", -1))
                .filter(segment -> !segment.isEmpty() && !segment.equals("."))
                .collect(joining("/"));
    }

    static List<String> segments(String path) {
        return List.of(path.split("/", -1));
    }

    /** What file managers and editors leave behind, and the vendor's notes on each folder. */
    static boolean isLitter(String path) {
        return segments(path.toLowerCase(Locale.ROOT)).stream()
                .anyMatch(segment -> LITTER.contains(segment) || segment.startsWith("._"));
    }

    static boolean isApiFile(String path) {
        return path.substring(path.lastIndexOf('/') + 1).equalsIgnoreCase("api.json");
    }

    /** The folder, with its slash, that holds the topmost api.json. A function can be named "api" too. */
    static String root(String source, List<String> paths) {
        List<String> candidates = paths.stream().filter(ExportPaths::isApiFile).toList();
        String top = candidates.stream()
                .min((one, other) -> segments(one).size() - segments(other).size())
                .orElseThrow(() -> Fields.refuse(source, "is not the export of an API: it has no api.json"));
        String root = top.substring(0, top.lastIndexOf('/') + 1);
        for (String other : candidates) {
            if (!other.startsWith(root)) {
                throw Fields.refuse(
                        source,
                        "holds several APIs (" + Text.printable(top + ", " + other, 400) + "); import one at a time");
            }
        }
        return root;
    }

    /** {@code Admin$0020key} is {@code Admin key}. */
    static String unescape(String name) {
        return ESCAPE.matcher(name)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
